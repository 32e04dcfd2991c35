namespace Bilinear.LinearAlgebra.Lu;

/// <summary>Rows or columns in doubly linked lists, one list for each count of nonzeros.</summary>
internal sealed class CountBuckets
{
    public const int End = -1;

    // The head of the list for count c is the node _itemCount + c.
    private int[] _next = [];
    private int[] _previous = [];
    private int _itemCount;

    public void Reset(int itemCount, int largestCount)
    {
        _itemCount = itemCount;
        Buffers.Reserve(ref _next, itemCount + largestCount + 1);
        Buffers.Reserve(ref _previous, itemCount);
        _next.AsSpan(itemCount, largestCount + 1).Fill(End);
    }

    public int First(int count) => _next[_itemCount + count];

    public int Next(int item) => _next[item];

    public void Add(int item, int count)
    {
        int head = _itemCount + count;
        int next = _next[head];
        (_previous[item], _next[item], _next[head]) = (head, next, item);
        if (next != End)
        {
            _previous[next] = item;
        }
    }

    public void Remove(int item)
    {
        (int previous, int next) = (_previous[item], _next[item]);
        _next[previous] = next;
        if (next != End)
        {
            _previous[next] = previous;
        }
    }

    public void Move(int item, int count)
    {
        Remove(item);
        Add(item, count);
    }
}
