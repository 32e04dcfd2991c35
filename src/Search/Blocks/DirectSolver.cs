using Bilinear.LinearAlgebra;
using Bilinear.Relaxations;
using Bilinear.Relaxations.Convex;
using Bilinear.Relaxations.Convexity;
using Bilinear.Relaxations.Lifting;
using Bilinear.Relaxations.Polyhedral;
using Bilinear.Search.Tree;
using Bilinear.Solvers;
using Bilinear.Solvers.InteriorPoint;

namespace Bilinear.Search.Blocks;

/// <summary>Solves a program that needs no search: a linear one by the simplex, a convex one by the interior point.</summary>
internal sealed class DirectSolver(QuadraticProgram program, ProductTerm[] shifts)
{
    /// <summary>The solver, or null if the program has integers, quadratic rows or a nonconvex objective.</summary>
    public static DirectSolver? For(QuadraticProgram program, Budget budget) =>
        !program.HasIntegers && program.HasLinearRows && ConvexityTest.FindShift(program.Objective.Products, budget) is { } shifts
            ? new DirectSolver(program, shifts)
            : null;

    /// <summary>Offers the solution to the incumbent, and returns the proved bound.</summary>
    public double Solve(Incumbent incumbent, Budget budget)
    {
        if (program.Objective.IsLinear)
        {
            var engine = new PolyhedralEngine(new LiftedProgram(program), []);
            double linearBound = engine.Bound(new Box(program), new BoundRequest(Effort.Root, double.PositiveInfinity, null), budget);
            incumbent.Offer(engine.Point);
            return linearBound;
        }

        (double bound, InteriorPointResult result) = InteriorPointBound.Solve(program, shifts, budget);
        incumbent.Offer(result.Values);
        return bound;
    }
}
