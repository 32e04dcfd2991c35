namespace Bilinear.Search.Tree;

/// <summary>The open nodes. The one with the least bound comes out first, except during a plunge into a subtree.</summary>
internal sealed class NodeQueue
{
    private readonly PriorityQueue<Node, Rank> _waiting = new();
    private Node? _plunge;
    private long _added;

    public bool IsEmpty => _plunge is null && _waiting.Count == 0;

    public long Bytes { get; private set; }

    /// <summary>The least bound of any open node, or +∞.</summary>
    public double Bound => Math.Min(
        _plunge?.Bound ?? double.PositiveInfinity, _waiting.TryPeek(out Node? best, out _) ? best.Bound : double.PositiveInfinity);

    public void Add(Node node)
    {
        _waiting.Enqueue(node, new Rank(node.Bound, _added++));
        Bytes += node.Bytes;
    }

    /// <summary>Adds a node that is to be taken next, whatever its bound.</summary>
    public void Plunge(Node node) => _plunge = node;

    public Node Take()
    {
        if (_plunge is { } node)
        {
            _plunge = null;
            return node;
        }

        node = _waiting.Dequeue();
        Bytes -= node.Bytes;
        return node;
    }

    /// <summary>Of equal bounds the newest goes first, so a plateau is searched in depth.</summary>
    private readonly record struct Rank(double Bound, long Order) : IComparable<Rank>
    {
        public int CompareTo(Rank other) => Bound != other.Bound ? Bound.CompareTo(other.Bound) : other.Order.CompareTo(Order);
    }
}
