using Bilinear.Solvers;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Search.Bounding;

public sealed class BoundTests
{
    private static readonly string[] Families = ["disj", "extdisj", "mixed", "saxena", "psd"];

    [SeededProperty(MaxTest = 60)]
    public void TheBoundIsBelowTheOptimumAndTheCutsKeepIt(Seed seed)
    {
        Random random = seed.Random();
        (QuadraticProgram program, _) =
            random.Program(new ProgramShape(4, random.Next(3)) { IntegerShare = 0.2, Density = 0.9 });
        double[] optimum = BruteForce.Minimizer(program)!;

        AssertValidAt(program.ToModel(), optimum, random);
    }

    [SeededProperty(MaxTest = 60)]
    public void QuadraticRowsAndInfiniteRangesKeepAPlantedPoint(Seed seed)
    {
        Random random = seed.Random();
        (QuadraticProgram program, double[] point) =
            random.Program(new ProgramShape(5, 3) { QuadraticRowShare = 0.7, InfiniteEndShare = 0.1 });

        AssertValidAt(program.ToModel(), point, random);
    }

    [SeededProperty(MaxTest = 30)]
    public void CutsOnPolynomialsAndSwitchesAreStatedInTheModelsVariables(Seed seed)
    {
        Random random = seed.Random();
        var model = new Model();
        Variable[] x = [model.AddSemicontinuous("s", 0.5, 1), .. Enumerable.Range(0, 3)
            .Select(k => model.AddVariable($"x{k}", -1, 1))];
        model.Minimize(Expression.Sum(Enumerable.Range(0, 10).Select(_ =>
            random.Uniform(-1, 1) * random.Pick(x) * random.Pick(x) * random.Pick<Expression>(1, random.Pick(x)))));

        AssertValidAt(
            model, [random.Pick(0, 0.5, 1), .. x[1..].Select(_ => random.Pick(-1, 1, random.Uniform(-1, 1)))], random);
    }

    /// <summary>
    /// On [-1, 1]², S.Mc has X = Y = W = -1 at the origin. B.Mc keeps the squares, and has only W = -1.
    /// </summary>
    [Theory]
    [InlineData("smc", -5)]
    [InlineData("bmc", -3)]
    public void TheRelaxationsAreThoseOfThePaper(string relaxation, double expected)
    {
        var model = new Model();
        Variable x = model.AddVariable("x", -1, 1), y = model.AddVariable("y", -1, 1);
        model.Minimize(x * x + y * y + 3 * x * y);

        BoundResult result = Solver.Bound(model, new BoundOptions { Relaxation = relaxation, Cuts = [] });

        Assert.Equal((BoundStatus.Finished, 1), (result.Status, result.History.Count));
        Assert.Equal(expected, result.Bound!.Value, 1e-6);
    }

    /// <summary>The least x + y on the ellipse is -2/√3, at x = y.</summary>
    [Fact]
    public void AConvexRowStaysConvex()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", -9, 9), y = model.AddVariable("y", -9, 9);
        model.AddConstraint(-(x * x + x * y + y * y) >= -1);
        model.Minimize(x + y);

        BoundResult result = Solver.Bound(model, new BoundOptions { Relaxation = "bmc", Cuts = [] });

        Assert.Equal(-2 / Math.Sqrt(3), result.Bound!.Value, 1e-5);
    }

    [Fact]
    public void AGivenPartitionIsUsedAndMustBeTheModelsOwn()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", -1, 1), y = model.AddVariable("y", -1, 1);
        model.Minimize(x * x + x * y + y * y);
        double Bound(Variable[]? partition) =>
            Solver.Bound(model, new BoundOptions { Relaxation = "bmc", Cuts = [], Partition = partition }).Bound!.Value;

        Assert.Equal(0, Bound(null), 1e-6);
        Assert.Equal(-1, Bound([x]), 1e-6);
        Assert.Throws<ArgumentException>(() => Bound([new Model().AddVariable("x")]));
    }

    [Fact]
    public void TheLoopAddsFourCutsARoundWhateverTheThreads()
    {
        Model model = DenseBilinear();
        BoundResult Run(int threads) =>
            Solver.Bound(model, new BoundOptions { Cuts = ["extdisj"], MaxCuts = 10, Threads = threads });

        BoundResult result = Run(1);

        Assert.Equal([0, 4, 8, 10], result.History.Select(round => round.CutCount));
        Assert.Equal((BoundStatus.CutLimit, 10), (result.Status, result.Cuts.Count));
        Assert.True(result.Bound > result.InitialBound + 1);
        Assert.Equal(result.History.Select(round => round.Bound), Run(3).History.Select(round => round.Bound));
    }

    [Fact]
    public void ALongRunDropsIdleCutsAndNearsTheOptimum()
    {
        Model model = DenseBilinear();
        double optimum = Solver.Solve(model).Objective!.Value;

        BoundResult result = Solver.Bound(model, new BoundOptions { Cuts = ["extdisj"], MaxCuts = 120 });

        Assert.InRange(result.Cuts.Count, 1, result.History[^1].CutCount - 1);
        Assert.InRange(result.Bound!.Value, optimum - 0.1 * (optimum - result.InitialBound!.Value), optimum);
    }

    [Fact]
    public void LimitsEndTheLoopWithTheBoundSoFar()
    {
        using var stop = new CancellationTokenSource();

        BoundResult cancelled =
            Solver.Bound(DenseBilinear(), new BoundOptions { Progress = _ => stop.Cancel() }, stop.Token);
        BoundResult late = Solver.Bound(DenseBilinear(), new BoundOptions { TimeLimit = TimeSpan.Zero });

        Assert.Equal((BoundStatus.Interrupted, BoundStatus.TimeLimit), (cancelled.Status, late.Status));
        Assert.Single(cancelled.History);
        Assert.Single(late.History);
        Assert.False(late.Bound > Solver.Solve(DenseBilinear()).Objective);
    }

    [Fact]
    public void UnboundedAndInfeasibleModelsHaveNoBound()
    {
        var model = new Model();
        Variable x = model.AddVariable("x"), y = model.AddVariable("y", 0, 1);
        model.Minimize(x * y);
        BoundResult unbounded = Solver.Bound(model);
        model.AddConstraint(x * x + y * y <= -1);
        BoundResult infeasible = Solver.Bound(model);

        Assert.Equal((BoundStatus.Finished, null), (unbounded.Status, unbounded.Bound));
        Assert.Equal((BoundStatus.Infeasible, null), (infeasible.Status, infeasible.Bound));
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        Assert.Contains(
            "'bcm'", Assert.Throws<ArgumentException>(() => new BoundOptions { Relaxation = "bcm" }).Message);
        Assert.Contains(
            "extdisj", Assert.Throws<ArgumentException>(() => new BoundOptions { Cuts = ["gomory"] }).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => new BoundOptions { MaxCuts = -1 });
    }

    private static void AssertValidAt(Model model, double[] point, Random random)
    {
        BoundResult result = Solver.Bound(model, new BoundOptions
        {
            Relaxation = random.Pick("smc", "bmc"),
            Cuts = [random.Pick(Families), random.Pick(Families)],
            MaxCuts = 8,
            OptimizeRanges = random.Chance(0.3),
            Partition = random.Chance(0.3) ? [.. model.Variables.Where(_ => random.Chance(0.5))] : null,
        });

        var solution = new Solution(model, point);
        Assert.NotEqual(BoundStatus.Infeasible, result.Status);
        Assert.False(result.Bound > solution.Objective + 1e-8);
        Assert.All(result.Cuts, cut => Assert.InRange(solution[cut.Body], cut.Lower - 1e-8, cut.Upper));
    }

    private static Model DenseBilinear()
    {
        var random = new Random(4);
        var model = new Model();
        Variable[] z = [.. Enumerable.Range(0, 14).Select(k => model.AddVariable($"z{k}", -1, 1))];
        model.Minimize(Expression.Sum(from x in z[..8] from y in z[8..] select random.Uniform(-1, 1) * x * y));
        return model;
    }
}
