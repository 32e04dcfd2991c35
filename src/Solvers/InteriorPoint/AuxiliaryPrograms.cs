namespace Bilinear.Solvers.InteriorPoint;

/// <summary>Linear programs that always have an optimum, and that tell why a convex program has none.</summary>
internal static class AuxiliaryPrograms
{
    /// <summary>Minimises the sum of the rows' violations. If that is positive, its duals are a Farkas ray.</summary>
    public static QuadraticProgram LeastViolation(QuadraticProgram program)
    {
        List<LinearTerm> costs = [];
        QuadraticRow[] rows = Array.ConvertAll(program.Rows, row =>
        {
            List<LinearTerm> terms = [.. row.Function.Linear];
            foreach ((double side, double sign) in (ReadOnlySpan<(double, double)>)[(row.Lower, 1), (row.Upper, -1)])
            {
                if (double.IsFinite(side))
                {
                    terms.Add(new LinearTerm(program.VariableCount + costs.Count, sign));
                    costs.Add(terms[^1] with { Coefficient = 1 });
                }
            }

            return row with { Function = new QuadraticFunction([.. terms], []) };
        });
        return new QuadraticProgram(
            new QuadraticFunction([.. costs], []),
            rows,
            [.. program.Lower, .. costs.Select(_ => 0.0)],
            [.. program.Upper, .. costs.Select(_ => double.PositiveInfinity)],
            new bool[program.VariableCount + costs.Count]);
    }

    /// <summary>Minimises c'd over the directions with |d| ≤ 1 and Qd = 0 that no side or bound blocks.</summary>
    public static QuadraticProgram SteepestRay(QuadraticProgram program)
    {
        IEnumerable<QuadraticRow> flat = program.Objective.Products
            .SelectMany(term => new[] { term, new ProductTerm(term.Second, term.First, term.Coefficient) })
            .GroupBy(term => term.First, term => new LinearTerm(term.Second, term.Coefficient))
            .Select(terms => new QuadraticRow(new QuadraticFunction([.. terms], []), 0, 0));
        IEnumerable<QuadraticRow> unblocked = program.Rows.Select(row => new QuadraticRow(
            row.Function, double.IsFinite(row.Lower) ? 0 : row.Lower, double.IsFinite(row.Upper) ? 0 : row.Upper));
        return new QuadraticProgram(
            new QuadraticFunction(program.Objective.Linear, []),
            [.. unblocked, .. flat],
            Array.ConvertAll(program.Lower, lower => double.IsFinite(lower) ? 0.0 : -1),
            Array.ConvertAll(program.Upper, upper => double.IsFinite(upper) ? 0.0 : 1),
            program.IsInteger);
    }
}
