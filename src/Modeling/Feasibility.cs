namespace Bilinear;

/// <summary>What it means for a point to satisfy a model.</summary>
internal static class Feasibility
{
    /// <summary>The most by which a row, a bound or an integrality may be missed.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>
    /// Past this size, doubles cannot be relied on to meet the absolute tolerance, and it grows in proportion.
    /// </summary>
    private const double LargeMagnitude = 1e3;

    /// <summary>The tolerance of a row or bound whose largest term has the given size.</summary>
    public static double ToleranceAt(double magnitude) => Tolerance * Math.Max(1, magnitude / LargeMagnitude);

    public static IEnumerable<Violation> Violations(Model model, double[] point)
    {
        foreach (Variable variable in model.Variables)
        {
            double value = point[variable.Index];
            double outside = Math.Max(variable.Lower - value, value - variable.Upper);
            outside = variable.IsSemi ? Math.Min(outside, Math.Abs(value)) : outside;
            if (outside > ToleranceAt(Math.Abs(value)))
            {
                yield return new Violation(ViolationKind.Bound, variable.Name, outside);
            }

            double fraction = Math.Abs(value - Math.Round(value));
            if (variable.IsIntegral && fraction > Tolerance)
            {
                yield return new Violation(ViolationKind.Integrality, variable.Name, fraction);
            }
        }

        foreach (SpecialOrderedSet set in model.Sets)
        {
            if (set.Excess(point) is > Tolerance and double excess)
            {
                yield return new Violation(ViolationKind.Constraint, set.Name, excess);
            }
        }

        IEnumerable<Constraint> switchedOn =
            model.Indicators.Where(row => row.IsOn(point)).Select(row => row.Constraint);
        foreach (Constraint constraint in model.Constraints.Concat(switchedOn))
        {
            double value = constraint.Body.Factored.Evaluate(point, out double largestTerm);
            double outside = Math.Max(constraint.Lower - value, value - constraint.Upper);
            if (!double.IsFinite(value) || outside > ToleranceAt(largestTerm))
            {
                yield return new Violation(ViolationKind.Constraint, constraint.Name, outside);
            }
        }
    }
}
