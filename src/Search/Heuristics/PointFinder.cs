using Bilinear.LinearAlgebra;
using Bilinear.Relaxations;
using Bilinear.Search.Tree;
using Bilinear.Search.Unboundedness;
using Bilinear.Solvers;
using Bilinear.Solvers.Local;

namespace Bilinear.Search.Heuristics;

/// <summary>Looks for feasible points near the relaxations' solutions, within a share of the work that follows its luck.</summary>
internal sealed class PointFinder(QuadraticProgram program, Incumbent incumbent, Budget budget)
{
    /// <summary>The share of all work that local searches may take just after a success, and while there is no point.</summary>
    private static readonly double LargestShare = Tune.Get("LS", 0.3);

    /// <summary>The share that is left after many failures.</summary>
    private const double SmallestShare = 0.03;

    private const double ShareKeptAfterFailure = 0.8;

    private readonly IntegerRounding? _rounding = program.HasIntegers ? new IntegerRounding(program) : null;
    private readonly bool _hasContinuous = program.IsInteger.AsSpan().Contains(false);
    private readonly RaySearch _rays = new(program);
    private readonly Box _box = new(program);
    private readonly double[] _point = new double[program.VariableCount];
    private LocalSolver? _local;
    private double _share = LargestShare;
    private long _workSpent;

    public Incumbent Incumbent => incumbent;

    /// <summary>Whether the objective was shown to fall without end from a feasible point.</summary>
    public bool HasFoundRay { get; private set; }

    public void Search(SolvedNode node, ReadOnlySpan<double> ray, Effort effort)
    {
        bool improved = incumbent.Offer(node.Point);
        if (node.Bound < incumbent.Cutoff && (improved || effort == Effort.Root || _workSpent <= _share * budget.Work))
        {
            long before = budget.Work;
            improved |= SearchLocally(node.Point);
            _workSpent += budget.Work - before;
            _share = improved || incumbent.Point is null ? LargestShare : Math.Max(SmallestShare, ShareKeptAfterFailure * _share);
        }

        if (double.IsNegativeInfinity(node.Bound) && incumbent.Point is { } origin)
        {
            HasFoundRay |= _rays.Find(origin, ray, budget);
        }
    }

    private bool SearchLocally(ReadOnlySpan<double> start)
    {
        start[.._point.Length].CopyTo(_point);
        if (_rounding?.Round(_point, budget) == false)
        {
            return false;
        }

        if (_hasContinuous)
        {
            for (int variable = 0; variable < _point.Length; variable++)
            {
                _box[variable] = program.IsInteger[variable] ? Interval.Point(_point[variable]) : _box[variable];
            }

            _local ??= new LocalSolver(program);
            _local.Solve(_box.Lower, _box.Upper, _point, budget);
        }

        return incumbent.Offer(_point);
    }
}
