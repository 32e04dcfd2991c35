using Bilinear.LinearAlgebra;
using Bilinear.Relaxations;
using Bilinear.Relaxations.Perspective;
using Bilinear.Search.Optimality;
using Bilinear.Search.Polynomials;
using Bilinear.Search.Tree;
using Bilinear.Search.Unboundedness;
using Bilinear.Solvers;
using Bilinear.Solvers.Local;

namespace Bilinear.Search.Heuristics;

/// <summary>Looks for feasible points near the relaxations' solutions, within a share of the work that follows its luck.</summary>
internal sealed class PointFinder
{
    /// <summary>The share of all work that local searches may take just after a success, and while there is no point.</summary>
    private static double LargestShare => Tune.Get("LS", 0.3);

    /// <summary>The share that is left after many failures.</summary>
    private const double SmallestShare = 0.03;

    private const double ShareKeptAfterFailure = 0.8;

    /// <summary>A random start lies within this many times its size of the relaxation's value.</summary>
    private const double FarthestScatter = 10;

    /// <summary>The most roundings of one relaxation that are tried.</summary>
    private const int MostSamples = 20;

    /// <summary>A coordinate search ends after this many failed kicks for each variable.</summary>
    private static double Patience => Tune.Get("PATIENCE", 1);

    private readonly Incumbent _incumbent;
    private readonly Budget _budget;
    private readonly IntegerRounding? _rounding;
    private readonly CoordinateSearch? _coordinates;
    private readonly BasinHopping? _hopping;
    private readonly RaySearch _rays;
    private readonly Box _box;
    private readonly double[] _point;
    private readonly Random _random = new(0);
    private LocalSolver? _local;
    private Switch[]? _switches;
    private double _share = LargestShare;
    private long _workSpent;
    private int _failures;

    public PointFinder(Incumbent incumbent, FreeCoordinate[] coordinates, Budget budget)
    {
        (_incumbent, _budget) = (incumbent, budget);
        (_rays, _box, _point) = (new RaySearch(Program), new Box(Program), new double[Program.VariableCount]);
        _coordinates = coordinates.Length == _point.Length && _point.Length > 0 ? new CoordinateSearch(Program, coordinates) : null;
        _hopping = BasinHopping.Suits(incumbent.Auxiliaries) ? new BasinHopping(incumbent.Auxiliaries) : null;
        _rounding = Program.HasIntegers ? new IntegerRounding(Program) : null;
    }

    private QuadraticProgram Program => _incumbent.Program;

    private bool HasWorkLeft => _workSpent <= _share * _budget.Work && !_budget.IsExhausted;

    /// <summary>Searches from the user's start, and from a corner if every point of the box is feasible.</summary>
    public void SearchBeforeBounding()
    {
        if (_incumbent.Hint is { } hint)
        {
            _incumbent.Offer(hint);
            SearchFrom(hint);
        }

        if (_coordinates is not null || _hopping is not null)
        {
            SearchFrom(Program.Lower);
        }
    }

    public void Search(SolvedNode node, IEngine engine, Effort effort)
    {
        bool improved = _incumbent.Offer(node.Point);
        if (improved || effort == Effort.Root || HasWorkLeft)
        {
            SearchFrom(_failures > 2 && _failures % 2 == 1 && Tune.Get("SCATTER", 1) > 0 ? Scatter(node) : node.Point);
        }

        for (int sample = 0; sample < MostSamples && HasWorkLeft && engine.TrySample(_random, _point); sample++)
        {
            SearchFrom(_point);
        }

        if (double.IsNegativeInfinity(node.Bound) && _incumbent.Point is { } origin)
        {
            _incumbent.IsUnbounded |= _rays.Find(origin, engine.Ray, _budget);
        }
    }

    /// <summary>The node's point with its continuous values drawn at random, for when such points keep leading nowhere.</summary>
    private double[] Scatter(SolvedNode node)
    {
        for (int variable = 0; variable < _point.Length; variable++)
        {
            double value = node.Point[variable], reach = FarthestScatter * (1 + Math.Abs(value));
            Interval range = node.Root[variable].Intersect(new Interval(value - reach, value + reach));
            _point[variable] = Program.IsInteger[variable] ? value : range.Lower + range.Width * _random.NextDouble();
        }

        return _point;
    }

    private void SearchFrom(ReadOnlySpan<double> start)
    {
        long before = _budget.Work;
        start[.._point.Length].CopyTo(_point);
        bool improved = (_rounding?.Round(_point, _budget) ?? true) && Descend();
        _workSpent += _budget.Work - before;
        _failures = improved ? 0 : _failures + 1;
        _share = improved || _incumbent.Point is null ? LargestShare : Math.Max(SmallestShare, ShareKeptAfterFailure * _share);
    }

    private bool Descend()
    {
        if (_coordinates is not null)
        {
            _coordinates.Improve(_point, (int)(Patience * _point.Length), _budget);
        }
        else if (_hopping is not null)
        {
            _hopping.Improve(_point, _incumbent.AllowedGap, _budget);
        }
        else if (Program.IsInteger.AsSpan().Contains(false))
        {
            for (int variable = 0; variable < _point.Length; variable++)
            {
                _box[variable] = Program.IsInteger[variable] ? Interval.Point(_point[variable]) : _box[variable];
            }

            // Its row would leave a variable that is switched off only near zero.
            foreach ((int variable, int binary, int off) in _switches ??= [.. Switches.Find(Program).Values])
            {
                Interval range = new(Program.Lower[variable], Program.Upper[variable]);
                _box[variable] = Program.IsInteger[variable] ? _box[variable]
                    : _point[binary] == off ? Interval.Point(range.Clamp(0)) : range;
            }

            _local ??= new LocalSolver(Program);
            _local.Solve(_box.Lower, _box.Upper, _point, _budget);
        }

        _budget.Spend(2L * Program.Objective.TermCount);
        return _incumbent.Offer(_point);
    }
}
