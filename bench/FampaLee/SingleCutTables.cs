using Bilinear.Polynomials;

namespace Bilinear.Bench.FampaLee;

/// <summary>
/// Table 4 and the comparison of section 3.1: one cut, on the problems with n = 20 and a fully dense A.
/// </summary>
internal static class SingleCutTables
{
    public static void Run(Instance[] instances)
    {
        (Size Size, Model Model, double Best)[] problems = [.. instances
            .Where(instance => instance is { Size.N: 20, Density: 100 })
            .Select(instance => (instance, Model: instance.Load()))
            .Select(loaded => (loaded.instance.Size, loaded.Model, loaded.instance.Best(loaded.Model)))];
        Table.Print(
            "Table 4: the percentage of the gap that one cut closes",
            problems.GroupBy(problem => problem.Size, problem => (problem.Model, problem.Best)),
            Array.ConvertAll(["disj", "extdisj", "mixed"], family =>
                Closed(family, "bmc", family, size => Published.ClosedByOneCut(family, size))));
        Table.Print(
            "Section 3.1: the percentage that one cut closes when Q = R = 0",
            problems.GroupBy(problem => problem.Size, problem => WithoutSquares(problem.Model)),
            Closed("Symmetric (saxena on S.Mc)", "smc", "saxena", _ => 0),
            Closed("Bilinear (disj on B.Mc)", "bmc", "disj", Published.ClosedWithoutSquares));
    }

    private static Column<(Model Model, double Best)> Closed(
        string heading, string relaxation, string family, Func<Size, double> published) =>
        new(heading, size => Table.Beside(
            size.Average(problem => Outcome.Of(problem.Model, problem.Best, relaxation, [family], maxCuts: 1).Closed),
            published(size.Key)));

    /// <summary>Changes the model to keep only x'Ay.</summary>
    private static (Model Model, double Best) WithoutSquares(Model model)
    {
        HashSet<int> x = [.. Solver.Describe(model).Forms[0].X.Select(variable => variable.Index)];
        Term[] crossing = Array.FindAll(
            model.Objective.Polynomial.Terms.ToArray(), term =>
                x.Contains(term.Monomial[0]) != x.Contains(term.Monomial[1]));
        model.Minimize(new Expression(model, new Polynomial(crossing, 0)));
        return (model, Instance.FindBest(model));
    }
}
