namespace Bilinear.Bench.Quadrilinear.Exact;

/// <summary>An immutable set of small whole numbers, held as bits.</summary>
internal readonly struct IndexSet(ulong[] words)
{
    private const int WordBits = 64;

    private readonly ulong[] _words = words;

    public int Count => CommonCount(this);

    public int First
    {
        get
        {
            int word = _words.AsSpan().IndexOfAnyExcept(0UL);
            return WordBits * word + (int)ulong.TrailingZeroCount(_words[word]);
        }
    }

    /// <summary>The numbers from zero to count - 1.</summary>
    public static IndexSet Below(int count) =>
        Enumerable.Range(0, count).Aggregate(new IndexSet([]), (set, index) => set.With(index));

    public IndexSet With(int index)
    {
        ulong[] grown = new ulong[Math.Max(_words.Length, index / WordBits + 1)];
        _words.CopyTo(grown, 0);
        grown[index / WordBits] |= 1UL << index;
        return new IndexSet(grown);
    }

    public bool Contains(int index) => (Word(index / WordBits) >> index & 1) == 1;

    public IndexSet Intersect(IndexSet other) => new([.. _words.Select((word, index) => word & other.Word(index))]);

    public int CommonCount(IndexSet other)
    {
        int count = 0;
        for (int index = 0; index < _words.Length; index++)
        {
            count += (int)ulong.PopCount(_words[index] & other.Word(index));
        }

        return count;
    }

    private ulong Word(int index) => index < _words.Length ? _words[index] : 0;
}
