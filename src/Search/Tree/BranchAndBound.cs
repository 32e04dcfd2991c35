using Bilinear.LinearAlgebra;
using Bilinear.Relaxations;
using Bilinear.Search.Branching;
using Bilinear.Search.Heuristics;
using Bilinear.Search.Propagation;
using Bilinear.Solvers;

namespace Bilinear.Search.Tree;

/// <summary>The search of one block, a node at a time: narrow the box, bound it, look for points, and split it.</summary>
/// <remarks>
/// Every point better than the incumbent lies in an open node or in a closed one, and <see cref="Bound"/> covers both.
/// So a node may be closed for any reason without making the bound wrong.
/// </remarks>
internal sealed class BranchAndBound
{
    /// <summary>A node is bounded again, not split, if narrowing took this much off its ranges, summed as shares.</summary>
    private static readonly double RootShrinkage = Tune.Get("RSH", 0.1);

    private static readonly double NodeShrinkage = Tune.Get("NSH", 1e9);

    private const int MostPasses = 30;

    /// <summary>A plunge goes on while its bound is within this share of the gap from the least bound.</summary>
    private static readonly double PlungeShare = Tune.Get("PLUNGE", 0.3);

    private readonly IEngine _engine;
    private readonly Incumbent _incumbent;
    private readonly PointFinder _points;
    private readonly Budget _budget;
    private readonly Propagator _propagator;
    private readonly Brancher _brancher;
    private readonly NodeQueue _open = new();
    private readonly SolvedNode _node;
    private readonly Box _settled;
    private double _closedBound = double.PositiveInfinity;

    /// <summary>Starts a search of the program on which the engine works, from a bound that is already proved.</summary>
    public BranchAndBound(QuadraticProgram program, IEngine engine, PointFinder points, double bound, Budget budget)
    {
        (_engine, _points, _incumbent, _budget) = (engine, points, points.Incumbent, budget);
        var root = new Box(program);
        (_node, _settled) = (new SolvedNode(root), root.Clone());
        _propagator = new Propagator(program);
        _brancher = new Brancher(program, engine.HasCheapProbes ? Probe : null, _incumbent, budget);
        _open.Add(new Node(root, null, bound, null));
    }

    public double Bound => Math.Min(Math.Min(_open.Bound, _closedBound), _incumbent.Value);

    public long Nodes { get; private set; }

    public long Bytes => _open.Bytes;

    /// <summary>The nodes that could be neither pruned nor split.</summary>
    public DeadEnds DeadEnds { get; } = new();

    public bool IsFinished => _open.IsEmpty || _open.Bound >= _incumbent.Cutoff || _points.HasFoundRay || DeadEnds.AreTooMany;

    public void Step()
    {
        Node next = _open.Take();
        _node.Box.CopyFrom(next.Parent);
        (_node.Bound, _node.Start) = (next.Bound, next.Start);
        if (next.Branch is { } branch)
        {
            _node.Box[branch.Variable] = branch.Range;
        }

        if (_node.Bound < _incumbent.Cutoff)
        {
            Nodes++;
            Solve(next);
        }

        if (_node.Bound >= _incumbent.Cutoff || _budget.IsExhausted)
        {
            _closedBound = Math.Min(_closedBound, _node.Bound);
        }
        else
        {
            Split();
        }
    }

    /// <summary>Narrows and bounds the box in turn, for as long as each gives the other something to work with.</summary>
    private void Solve(Node next)
    {
        Effort effort = next.Branch is null ? Effort.Root : Effort.Node;
        bool hasPoints = _propagator.Narrow(_node.Box, effort == Effort.Root ? null : next.Parent, _incumbent.Limit, _budget);
        for (int pass = 0; hasPoints; pass++)
        {
            _node.Bound = Math.Max(_node.Bound, BoundOf(_node.Box, effort));
            if (pass == 0 && next.Branch is { } branch)
            {
                _brancher.Learn(branch, _node.Bound);
            }

            if (_node.Bound < _incumbent.Cutoff)
            {
                _node.Record(_engine);
                _points.Search(_node, _engine.Ray, effort);
            }

            if (_node.Bound >= _incumbent.Cutoff || _budget.IsExhausted)
            {
                return;
            }

            _settled.CopyFrom(_node.Box);
            hasPoints = _engine.Shrink(_node.Box, _incumbent.Limit, _budget) && _propagator.Narrow(_node.Box, _settled, _incumbent.Limit, _budget);
            if (hasPoints && (pass == MostPasses || Shrinkage() < (effort == Effort.Root ? RootShrinkage : NodeShrinkage)))
            {
                return;
            }
        }

        _node.Bound = double.PositiveInfinity;
    }

    private double BoundOf(Box box, Effort effort) =>
        _incumbent.Sharpen(_engine.Bound(box, new BoundRequest(effort, _incumbent.Cutoff, _node.Start), _budget));

    private double Probe(int variable, Interval range)
    {
        _settled.CopyFrom(_node.Box);
        _settled[variable] = range;
        return _propagator.Narrow(_settled, _node.Box, _incumbent.Limit, _budget) ? BoundOf(_settled, Effort.Probe) : double.PositiveInfinity;
    }

    private double Shrinkage()
    {
        double total = 0;
        for (int variable = 0; variable < _settled.Count; variable++)
        {
            (Interval before, Interval after) = (_settled[variable], _node.Box[variable]);
            total += before == after ? 0 : before.IsFinite ? 1 - after.Width / before.Width : 1;
        }

        return total;
    }

    private void Split()
    {
        if (_brancher.Choose(_node) is not var (preferred, other))
        {
            _closedBound = Math.Min(_closedBound, _node.Bound);
            DeadEnds.Add(_node);
            return;
        }

        Box parent = _node.Box.Clone();
        _open.Add(new Node(parent, other, other.Bound, _node.Start));
        var child = new Node(parent, preferred, preferred.Bound, _node.Start);
        if (!(child.Bound - _open.Bound > PlungeShare * (_incumbent.Cutoff - _open.Bound)))
        {
            _open.Plunge(child);
        }
        else
        {
            _open.Add(child);
        }
    }
}
