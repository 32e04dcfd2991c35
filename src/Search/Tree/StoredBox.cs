using Bilinear.Relaxations;

namespace Bilinear.Search.Tree;

/// <summary>A box kept as its differences from another, which never changes.</summary>
internal readonly struct StoredBox
{
    private const int BytesPerChange = 24;

    private readonly Box _base;
    private readonly (int Variable, Interval Range)[] _changes;

    public StoredBox(Box box, Box baseBox)
    {
        int count = 0;
        for (int variable = 0; variable < box.Count; variable++)
        {
            count += box[variable] != baseBox[variable] ? 1 : 0;
        }

        (_base, _changes) = (baseBox, new (int, Interval)[count]);
        for (int variable = 0; count > 0; variable++)
        {
            if (box[variable] != baseBox[variable])
            {
                _changes[--count] = (variable, box[variable]);
            }
        }
    }

    public long Bytes => BytesPerChange * _changes.Length;

    public void CopyTo(Box destination)
    {
        destination.CopyFrom(_base);
        foreach ((int variable, Interval range) in _changes)
        {
            destination[variable] = range;
        }
    }
}
