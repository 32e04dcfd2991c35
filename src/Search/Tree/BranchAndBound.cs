using Bilinear.Relaxations;

namespace Bilinear.Search.Tree;

/// <summary>The tree of one block and one engine: takes an open node, has it solved, and files its children.</summary>
/// <remarks>
/// Unless the incumbent is optimal, an optimum lies in an open node or in a closed one, and <see cref="Bound"/> covers
/// both. So a node may be closed for any reason without making the bound wrong.
/// </remarks>
internal sealed class BranchAndBound
{
    /// <summary>A plunge goes on while its bound is within this share of the gap from the least bound.</summary>
    private static double PlungeShare => Tune.Get("PLUNGE", 0.3);

    private readonly NodeSolver _solver;
    private readonly Incumbent _incumbent;
    private readonly NodeQueue _open = new();
    private double _closedBound = double.PositiveInfinity;

    public BranchAndBound(NodeSolver solver, Incumbent incumbent)
    {
        (_solver, _incumbent) = (solver, incumbent);
        _open.Add(new Node(solver.Current.Box.Clone(), null, double.NegativeInfinity, null));
    }

    public double Bound => Math.Min(Math.Min(_open.Bound, _closedBound), _incumbent.Value);

    public long Nodes { get; private set; }

    public long Work => _solver.Budget.Work;

    public long Bytes => _open.Bytes;

    /// <summary>The nodes that could be neither pruned nor split.</summary>
    public DeadEnds DeadEnds { get; } = new();

    public bool IsFinished => _open.IsEmpty || _open.Bound >= _incumbent.Cutoff || DeadEnds.AreTooMany;

    public void Step()
    {
        Nodes++;
        SolvedNode node = _solver.Current;
        if (_solver.Solve(_open.Take()) is var (preferred, other))
        {
            Box parent = node.Box.Clone();
            _open.Add(new Node(parent, other, other.Bound, node.Start));
            File(new Node(parent, preferred, preferred.Bound, node.Start));
            return;
        }

        _closedBound = Math.Min(_closedBound, node.Bound);
        if (node.Bound < _incumbent.Cutoff && !_solver.Budget.IsExhausted)
        {
            DeadEnds.Add(node);
        }
    }

    private void File(Node child)
    {
        if (child.Bound - _open.Bound > PlungeShare * (_incumbent.Cutoff - _open.Bound))
        {
            _open.Add(child);
        }
        else
        {
            _open.Plunge(child);
        }
    }
}
