using System.Runtime.InteropServices;

namespace Bilinear.Formats.Mps;

/// <summary>A number in the COLUMNS section, and the position of its line.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct MpsEntry(int Row, int Column, double Value, int Position);

/// <summary>The entries of COLUMNS, regrouped by row with one counting sort.</summary>
/// <remarks>A list for each row would instead cost a few cache misses for each entry.</remarks>
internal sealed class MpsEntries
{
    private readonly List<MpsEntry> _entries;
    private readonly int[] _starts;
    private readonly int[] _order;

    public MpsEntries(List<MpsEntry> entries, int rowCount)
    {
        (_entries, _starts, _order) = (entries, new int[rowCount + 1], new int[entries.Count]);
        foreach (MpsEntry entry in entries)
        {
            _starts[entry.Row]++;
        }

        for (int row = 1; row <= rowCount; row++)
        {
            _starts[row] += _starts[row - 1];
        }

        for (int k = entries.Count - 1; k >= 0; k--)
        {
            _order[--_starts[entries[k].Row]] = k;
        }
    }

    /// <summary>Replaces the destination's items by the entries of a row, in the order of the file.</summary>
    public void CopyRow(int row, List<MpsEntry> destination)
    {
        CollectionsMarshal.SetCount(destination, _starts[row + 1] - _starts[row]);
        for (int k = 0; k < destination.Count; k++)
        {
            destination[k] = _entries[_order[_starts[row] + k]];
        }
    }
}
