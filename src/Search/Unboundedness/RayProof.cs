using Bilinear.Solvers;

namespace Bilinear.Search.Unboundedness;

/// <summary>
/// Checks that from a feasible point x, the points x + t d stay feasible while the objective falls without end.
/// </summary>
/// <remarks>
/// Along the ray a function is f(x) + slope · t + curvature · t², so for large t the sign of its leading coefficient
/// decides. The integers are whole again at arbitrarily large t, because the entries of d are rational.
/// </remarks>
internal static class RayProof
{
    /// <summary>A row's coefficient counts as zero if it is this small beside the terms that cancel in it.</summary>
    private const double Cancelled = 1e-11;

    /// <summary>The objective's leading coefficient has to be this large beside its terms.</summary>
    private const double Significant = 1e-9;

    public static bool Holds(QuadraticProgram program, ReadOnlySpan<double> origin, ReadOnlySpan<double> direction)
    {
        for (int variable = 0; variable < program.VariableCount; variable++)
        {
            if (!Allows(program.Lower[variable], program.Upper[variable], direction[variable]))
            {
                return false;
            }
        }

        foreach (QuadraticRow row in program.Rows)
        {
            if (!Allows(row.Lower, row.Upper, Trend(row.Function, origin, direction)))
            {
                return false;
            }
        }

        return Trend(program.Objective, origin, direction) < -Significant;
    }

    private static bool Allows(double lower, double upper, double trend) =>
        trend == 0 || (trend < 0 && double.IsInfinity(lower)) || (trend > 0 && double.IsInfinity(upper));

    /// <summary>
    /// The leading coefficient along the ray, relative to the size of its terms; zero if the function stays level.
    /// </summary>
    private static double Trend(QuadraticFunction function, ReadOnlySpan<double> origin, ReadOnlySpan<double> direction)
    {
        double slope = 0, slopeSize = 0, curvature = 0, curvatureSize = 0;
        foreach ((int variable, double coefficient) in function.Linear)
        {
            slope += coefficient * direction[variable];
            slopeSize += Math.Abs(coefficient * direction[variable]);
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            double one = coefficient * origin[first] * direction[second], other =
                coefficient * origin[second] * direction[first];
            slope += one + other;
            slopeSize += Math.Abs(one) + Math.Abs(other);
            curvature += coefficient * direction[first] * direction[second];
            curvatureSize += Math.Abs(coefficient * direction[first] * direction[second]);
        }

        // A direction that misses a parabola's axis by ε has a curvature of only ε² but a slope of ε, so the curvature
        // counts as zero only within its rounding error.
        bool isCurved = !(Math.Abs(curvature) <= Rounding.SumError(function.Products.Length, curvatureSize));
        return isCurved ? curvature / curvatureSize : Math.Abs(slope) <= Cancelled * slopeSize ? 0 : slope / slopeSize;
    }
}
