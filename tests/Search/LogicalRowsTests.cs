using Bilinear.Tests.Support;

namespace Bilinear.Tests.Search;

public sealed class LogicalRowsTests
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The oracle solves one convex model for each run of the set and each value of the binary.</summary>
    [SeededProperty(MaxTest = 60)]
    public void TheOptimumIsTheBestOfAllCases(Seed seed)
    {
        int type = seed.Random().Pick(1, 2);
        double? best = Enumerable.Range(0, 2 * (5 - type))
            .Select(index => Solver.Solve(Build(seed.Random(), type, (Run: index / 2, Binary: index % 2))).Objective)
            .Min();

        SolveResult result = Solver.Solve(Build(seed.Random(), type, null), new SolveOptions { NodeLimit = 2000 });

        Assert.Equal(best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        Assert.Equal(best ?? 0, result.Objective ?? 0, 1e-3 * (1 + Math.Abs(best ?? 0)));
    }

    [Fact]
    public void ASetCanBoundAModelWhoseRelaxationIsUnbounded()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", lower: 0), y = model.AddVariable("y", lower: 0);
        model.AddConstraint(Constraint.Between(-3, x - y, 2));
        model.AddSos1([x, y]);
        model.Maximize(x + y);

        SolveResult result = Solver.Solve(model, new SolveOptions { NodeLimit = 100 });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(3, result[y], 1e-5);
    }

    [Fact]
    public void AnIndicatorMayHoldAPolynomial()
    {
        var model = new Model();
        Variable x = model.AddVariable("x"), z = model.AddBinary("z");
        model.AddIndicator(z, true, x.Pow(3) <= 8);
        model.AddIndicator(z, false, x <= 1);
        model.Maximize(x - 0.5 * z);

        SolveResult result = Solver.Solve(model, new SolveOptions { NodeLimit = 100 });

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(1.5, result.Objective!.Value, 1e-3);
    }

    [Theory]
    [InlineData(0, 5, -4, 1, "one 4")]
    [InlineData(2, 0, 3, 1, "one 2, two 2")]
    [InlineData(0, 0, 7, 0, "cap 6")]
    [InlineData(0, 0, 7, 1, "")]
    public void ACheckNamesWhatIsViolated(double a, double b, double c, double z, string violations)
    {
        var model = new Model();
        Variable[] x = [model.AddVariable("a"), model.AddVariable("b"), model.AddVariable("c")];
        model.AddSos1(x, "one");
        model.AddSos2(x, "two");
        model.AddIndicator(model.AddBinary("z"), false, x[2] <= 1, "cap");

        IEnumerable<Violation> found = new Solution(model, [a, b, c, z]).FindViolations();

        Assert.Equal(violations, string.Join(", ", found.Select(miss => $"{miss.Name} {miss.Amount}")));
    }

    [Fact]
    public void MisuseIsRefused()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", 0, 1), z = model.AddBinary("z");

        Assert.Throws<ArgumentException>(() => model.AddSos1([x, z, x]));
        Assert.Throws<ArgumentException>(() => model.AddSos2([x, new Model().AddVariable("y")]));
        Assert.Throws<ArgumentException>(() => model.AddIndicator(x, true, z <= 0));
        model.AddIndicator(z, true, x <= 0);
        z.Upper = 2;
        Assert.Throws<ArgumentException>(() => Solver.Solve(model));
    }

    private static Model Build(Random random, int type, (int Run, int Binary)? only)
    {
        var model = new Model();
        Variable[] x = [.. Enumerable.Range(0, 4).Select(k => model.AddVariable(
            $"x{k}", random.Pick(-Infinity, -Infinity, -1e7, -2, -2, 0, 0, 0.5),
            random.Pick(Infinity, Infinity, 1e7, 3, 1)))];
        Variable z = model.AddBinary("z");
        Expression RandomSum() => Expression.Sum(x.Select(variable => random.Next(-2, 3) * variable));

        model.Minimize(
            Expression.Sum(x.Select(variable => (variable - random.Next(-4, 5)).Pow(2))) + random.Next(-3, 4) * z);
        model.AddConstraint(RandomSum() <= random.Next(-1, 4));
        double side = random.Next(-3, 4);
        var row = Constraint.Between(random.Pick(side, side - 1, -Infinity), RandomSum(), random.Pick(side, Infinity));
        int value = random.Next(2);
        if (only is not (int run, int binary))
        {
            model.AddSet(type, x, null);
            model.AddIndicator(z, value == 1, row);
            return model;
        }

        model.AddConstraint(z == binary);
        model.AddConstraint(binary == value ? row : z <= 1);
        foreach (Variable outside in x.Where((_, k) => k < run || k >= run + type))
        {
            model.AddConstraint(outside == 0);
        }

        return model;
    }
}
