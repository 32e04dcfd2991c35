namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>A priority queue of nodes, with one doubly linked list for each degree.</summary>
internal sealed class DegreeQueue
{
    private const int None = -1;

    private readonly int[] _heads;
    private readonly int[] _next;
    private readonly int[] _previous;
    private readonly int[] _degrees;
    private int _lowest;

    public DegreeQueue(int order)
    {
        (_heads, _next, _previous, _degrees) = (new int[order + 1], new int[order], new int[order], new int[order]);
        Array.Fill(_heads, None);
    }

    public void Add(int node, int degree)
    {
        int head = _heads[degree];
        (_next[node], _previous[node], _degrees[node]) = (head, None, degree);
        if (head != None)
        {
            _previous[head] = node;
        }

        _heads[degree] = node;
        _lowest = Math.Min(_lowest, degree);
    }

    public void Remove(int node)
    {
        (int previous, int next) = (_previous[node], _next[node]);
        if (next != None)
        {
            _previous[next] = previous;
        }

        if (previous != None)
        {
            _next[previous] = next;
        }
        else
        {
            _heads[_degrees[node]] = next;
        }
    }

    public int RemoveLowest()
    {
        while (_heads[_lowest] == None)
        {
            _lowest++;
        }

        int node = _heads[_lowest];
        Remove(node);
        return node;
    }
}
