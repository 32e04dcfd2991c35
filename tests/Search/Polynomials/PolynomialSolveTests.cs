using Bilinear.Tests.Support;
using static Bilinear.Tests.Support.RandomPolynomials;

namespace Bilinear.Tests.Search.Polynomials;

public class PolynomialSolveTests
{
    [SeededProperty(MaxTest = 60)]
    public void AMultilinearPolynomialIsLeastAtItsBestCorner(Seed seed)
    {
        Random random = seed.Random();
        var model = new Model();
        model.Minimize(random.Polynomial(random.Variables(model, random.Next(3, 9)), 30, 5, mayRepeat: false));
        AssertOptimum(LeastAtCorners(model), Solver.Solve(model));
    }

    [SeededProperty(MaxTest = 100)]
    public void AnIntegerProgramAgreesWithEnumerationUnderEveryGrouping(Seed seed)
    {
        Random random = seed.Random();
        var model = new Model();
        Variable[] x = random.Variables(model, 4, VariableKind.Integral);
        bool mayRepeat = random.Chance(0.5);
        Expression power = random.Chance(0.3) ? (x[0] * x[1] - x[2] + 1).Pow(random.Next(2, 4)) : 0;
        model.Minimize(random.Polynomial(x, 8, 5, mayRepeat) + random.Uniform(-1, 1) * power);
        for (int rows = random.Next(3); rows > 0; rows--)
        {
            model.AddConstraint(random.Polynomial(x[1..], random.Next(1, 4), 4, mayRepeat) <= random.Uniform(-1, 1));
        }

        double? best =
            Grid(model, variable => Steps(variable, 1)).Where(IsFeasible).Min(point => (double?)point.Objective);
        SolveResult result =
            Solver.Solve(model, new SolveOptions { Grouping = random.Pick(Enum.GetValues<Grouping>()) });
        if (best is null)
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
        }
        else
        {
            AssertOptimum(best.Value, result);
        }
    }

    [SeededProperty(MaxTest = 30)]
    public void NoPointOfAGridBeatsTheBoundOfAContinuousProgram(Seed seed)
    {
        Random random = seed.Random();
        var model = new Model();
        Variable[] x = random.Variables(model, 3);
        model.Minimize(random.Polynomial(x, 8, 5, mayRepeat: true) + random.Pick(0, 0.1) * (x[0] * x[1] - x[2]).Pow(2));
        Expression body = random.Polynomial(x[random.Next(2)..], 3, 4, mayRepeat: true);
        double atCorner = new Solution(model, x.Select(variable => variable.Lower))[body];
        model.AddConstraint(body <= atCorner + random.Pick(0.5, 1e6));

        SolveResult result =
            Solver.Solve(model, new SolveOptions { Grouping = random.Pick(Enum.GetValues<Grouping>()) });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.True(IsFeasible(result.Solution!));
        Assert.True(result.Bound
            <= Grid(model, variable => Steps(variable, 0.25)).Where(IsFeasible).Min(point => point.Objective) + 1e-9);
    }

    [Fact]
    public void AConstraintThatPresolveTurnsIntoABoundOnAnAuxiliaryStillHolds()
    {
        var model = new Model();
        (Variable x, Variable y, Variable z) =
            (model.AddVariable("x", 0, 1), model.AddVariable("y", 0, 1), model.AddVariable("z", -1, 1));
        model.AddConstraint(x * y * model.AddVariable("one", 1, 1) <= 0.25);
        model.Minimize(x * y * z - x - y);
        AssertOptimum(-1.5, Solver.Solve(model, new SolveOptions { Grouping = Grouping.Chain }));
    }

    [Fact]
    public void ABinarySequenceTooWideForOneTableIsSolvedByBranching()
    {
        // The least sidelobe energy of a sequence of 17 signs is known to be 32.
        var model = new Model();
        Expression[] signs = [.. Enumerable.Range(0, 17).Select(k => 2 * model.AddBinary($"b{k}") - 1)];
        model.Minimize(Expression.Sum(
            Enumerable.Range(1, 16).Select(lag => Expression.Sum(signs.Zip(signs[lag..], (a, b) => a * b)).Pow(2))));
        SolveResult result = Solver.Solve(model);
        AssertOptimum(32, result);
        Assert.InRange(result.Nodes, 2, 200);
    }

    [Fact]
    public void AMinimumWhereLargeTermsCancelIsProved()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", 0, 8);
        model.Minimize((x - 5) * (x.Pow(3) + 1) * (x - 5) * (x.Pow(3) + 2));
        AssertOptimum(0, Solver.Solve(model));
    }

    [Fact]
    public void AnEquationWithHugeTermsSurvivesTheFixingOfItsVariable()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", 0, 1000);
        model.AddConstraint(0.24009413609285568 * x.Pow(4) == 196300556089.2097);
        model.Minimize(x);
        AssertOptimum(950.9003213378137, Solver.Solve(model));
    }

    [Fact]
    public void AFactoredPowerNeedsNoBoundsAndNoExpansion()
    {
        var model = new Model();
        Variable[] x = [.. Enumerable.Range(0, 200).Select(k => model.AddVariable($"x{k}"))];
        model.Minimize((Expression.Sum(x) - 7).Pow(10) + 3);
        AssertOptimum(3, Solver.Solve(model));
    }

    private static bool IsFeasible(Solution point) => point.FindViolations().Count == 0;

    private static IEnumerable<double> Steps(Variable variable, double step) =>
        Enumerable.Range(0, 1 + (int)((variable.Upper - variable.Lower) / step)).Select(k => variable.Lower + k * step);

    private static void AssertOptimum(double expected, SolveResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(expected, result.Objective!.Value, Math.Max(2e-6, 1e-4 * Math.Abs(expected)));
        Assert.True(result.Bound <= expected + 1e-9);
    }
}
