using Bilinear.Solvers;

namespace Bilinear.Search.Tree;

/// <summary>Knows when the objective takes only the values constant + k · step, for whole k.</summary>
/// <remarks>
/// It does if all its variables are integers. The step is the greatest common divisor of the coefficients.
/// </remarks>
internal sealed class ObjectiveGrid(QuadraticProgram program)
{
    /// <summary>The share of a step that is set aside for rounding errors.</summary>
    private const double Margin = 1e-3;

    /// <summary>
    /// The grid is used only while a value is below this many steps, so that rounding stays within the margin.
    /// </summary>
    private const double MostSteps = 1e9;

    private readonly double _constant = program.Objective.Constant;
    private readonly double _step = FindStep(program);

    public double RoundUp(double bound) =>
        Resolves(bound)
            ? Math.Max(bound, _constant + _step * Math.Ceiling((bound - _constant) / _step - Margin))
            : bound;

    /// <summary>A number that no objective value under the given one exceeds.</summary>
    public double LimitBelow(double value) => Resolves(value) ? value - (1 - Margin) * _step : value;

    /// <summary>A number that rounds up to the given value.</summary>
    public double CutoffBelow(double value) => Resolves(value) ? value - (1 - 2 * Margin) * _step : value;

    private bool Resolves(double value) => Math.Abs(value) + Math.Abs(_constant) < MostSteps * _step;

    // The remainder of two doubles is exact, so Euclid's algorithm applies. Without a grid, the step comes out tiny.
    private static double FindStep(QuadraticProgram program)
    {
        QuadraticFunction objective = program.Objective;
        if (!objective.Variables().All(variable => program.IsInteger[variable]))
        {
            return 0;
        }

        double step = 0;
        foreach (double coefficient in objective.Linear.Select(term => term.Coefficient)
            .Concat(objective.Products.Select(term => term.Coefficient)))
        {
            for (double other = Math.Abs(coefficient); other != 0;)
            {
                (step, other) = (other, step % other);
            }
        }

        return step;
    }
}
