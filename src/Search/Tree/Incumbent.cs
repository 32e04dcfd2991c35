using Bilinear.Relaxations.Polynomials;
using Bilinear.Solvers;

namespace Bilinear.Search.Tree;

/// <summary>The best known point of a block, and the objective values that are still of interest.</summary>
/// <param name="program">The block.</param>
/// <param name="confirm">Checks a point of the block on the original model.</param>
internal sealed class Incumbent(QuadraticProgram program, Func<double[], bool> confirm)
{
    /// <summary>A point must be better by this share of the objective to be worth checking.</summary>
    private const double Improvement = 1e-12;

    private readonly ObjectiveGrid _grid = new(program);
    private readonly double[] _candidate = new double[program.VariableCount];

    public QuadraticProgram Program => program;

    /// <summary>The block's auxiliary variables, whose values follow from the others'. None by default.</summary>
    public Auxiliaries Auxiliaries { get => field ??= new(program, program.VariableCount, Grouping.Auto); init; }

    /// <summary>Whether the objective was shown to fall without end from the point.</summary>
    public bool IsUnbounded { get; set; }

    public double[]? Point { get; private set; }

    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>How far below <see cref="Value"/> the block's bound may end.</summary>
    public double AllowedGap { get; set; }

    /// <summary>Every better point has an objective of at most this, so reductions may remove those above it.</summary>
    public double Limit => _grid.LimitBelow(Value);

    /// <summary>A box with a bound of this or more needs no further search.</summary>
    public double Cutoff => Point is null ? Value : Math.Min(Value - AllowedGap, _grid.CutoffBelow(Value));

    /// <summary>Raises a bound to the next value that the objective can take.</summary>
    public double Sharpen(double bound) => _grid.RoundUp(bound);

    /// <summary>Rounds a point into the box and keeps it if it is feasible and better. Extra entries are ignored.</summary>
    public bool Offer(ReadOnlySpan<double> point)
    {
        if (point.Length < _candidate.Length)
        {
            return false;
        }

        for (int variable = 0; variable < _candidate.Length; variable++)
        {
            double entry = program.IsInteger[variable] ? Math.Round(point[variable]) : point[variable];
            _candidate[variable] = Math.Clamp(entry, program.Lower[variable], program.Upper[variable]);
        }

        Auxiliaries.Complete(_candidate);
        double value = program.Objective.Evaluate(_candidate);
        if (!(double.IsFinite(value) && value + Improvement * Math.Abs(value) < Value && SatisfiesRows() && confirm(_candidate)))
        {
            return false;
        }

        (Point, Value) = ([.. _candidate], value);
        return true;
    }

    private bool SatisfiesRows()
    {
        foreach ((QuadraticFunction function, double lower, double upper) in program.Rows)
        {
            double value = function.Evaluate(_candidate), miss = Math.Max(lower - value, value - upper);
            if (!(miss <= Feasibility.Tolerance || miss <= Feasibility.ToleranceAt(function.LargestTerm(_candidate))))
            {
                return false;
            }
        }

        return true;
    }
}
