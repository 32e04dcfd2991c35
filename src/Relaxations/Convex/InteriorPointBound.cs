using Bilinear.LinearAlgebra;
using Bilinear.Solvers;
using Bilinear.Solvers.InteriorPoint;

namespace Bilinear.Relaxations.Convex;

/// <summary>Solves a convex program with linear rows by the interior point method, and proves a bound from its result.</summary>
/// <remarks>
/// With the shifts s of <see cref="Convexity.ConvexityTest"/>, f(x) ≥ f(x̂) + ∇f(x̂)'(x - x̂) - Σ s_j (x_j - x̂_j)² for
/// every x̂. With the secant of each square in its place the right side is linear, and its Lagrangian gives the bound.
/// On an infinite range there is no secant, and the shift is let go.
/// </remarks>
internal static class InteriorPointBound
{
    /// <summary>The proved bound, which is +∞ for an infeasible program, and the solver's result.</summary>
    public static (double Bound, InteriorPointResult Result) Solve(QuadraticProgram program, ProductTerm[] shifts, Budget budget)
    {
        InteriorPointResult result = ConvexQuadraticSolver.Solve(program, budget);
        var lagrangian = new LagrangianBound();
        lagrangian.Reset(program.VariableCount);
        if (result.Status == InteriorPointStatus.Infeasible)
        {
            bool isProved = Minimize(lagrangian, program, result.Ray, result.Values) > 0;
            return (isProved ? double.PositiveInfinity : double.NegativeInfinity, result);
        }

        lagrangian.AddTangentPlane(program.Objective, result.Values);

        // -s (x - x̂)² ≥ s (2 x̂ x - x̂²) - s ((l + u) x - l u).
        foreach ((int variable, _, double shift) in shifts)
        {
            if (double.IsFinite(program.Upper[variable] - program.Lower[variable]))
            {
                lagrangian.AddProductTangent(variable, variable, shift, result.Values[variable], result.Values[variable]);
                lagrangian.AddProductTangent(variable, variable, -shift, program.Lower[variable], program.Upper[variable]);
            }
        }

        bool isUnbounded = result.Status == InteriorPointStatus.Unbounded;
        return (isUnbounded ? double.NegativeInfinity : Minimize(lagrangian, program, result.Duals, result.Values), result);
    }

    private static double Minimize(LagrangianBound lagrangian, QuadraticProgram program, double[] multipliers, double[] point)
    {
        for (int row = 0; row < multipliers.Length; row++)
        {
            (QuadraticFunction function, double lower, double upper) = program.Rows[row];
            lagrangian.AddRow(function.Linear, lower, upper, multipliers[row]);
        }

        return lagrangian.Minimize(program.Lower, program.Upper, point);
    }
}
