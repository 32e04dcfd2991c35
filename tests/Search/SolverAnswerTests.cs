using Bilinear.Solvers;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Search;

public class SolverAnswerTests
{
    [SeededProperty(MaxTest = 300)]
    public void TheAnswerIsTheBruteForceOptimum(Seed seed)
    {
        Random random = seed.Random();
        var shape = new ProgramShape(random.Next(1, 6), random.Next(3)) { IntegerShare = random.Pick(0, 0.4, 1) };
        QuadraticProgram program = random.Program(shape).Program;

        // Shifting the rows loses the planted point, and often every other.
        double shift = random.Pick(0, 0, 1.5);
        QuadraticRow[] rows =
            [.. program.Rows.Select(row => new QuadraticRow(row.Function, row.Lower + shift, row.Upper + shift))];
        program = program with { Rows = rows };

        SolveResult result = Solver.Solve(program.ToModel());

        double optimum = BruteForce.Minimum(program);
        Assert.Equal(double.IsFinite(optimum) ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
        Assert.InRange(result.Bound ?? optimum, double.NegativeInfinity, optimum + 1e-9);
        Assert.Equal(optimum, result.Objective ?? optimum, 1e-4 * (0.1 + Math.Abs(result.Objective ?? 0)));
    }

    [SeededProperty(MaxTest = 200)]
    public void QuadraticRowsAreSolvedAtLeastAsWellAsAPlantedPoint(Seed seed)
    {
        Random random = seed.Random();
        var shape =
            new ProgramShape(random.Next(2, 6), random.Next(1, 4)) { IntegerShare = 0.2, QuadraticRowShare = 0.8 };
        var (program, point) = random.Program(shape);

        SolveResult result = Solver.Solve(program.ToModel());

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Empty(result.Solution!.FindViolations());
        Assert.InRange(result.Bound!.Value, double.NegativeInfinity, program.Objective.Evaluate(point) + 1e-9);
    }

    [SeededProperty(MaxTest = 200)]
    public void InfiniteEndsNeverLeadToAWrongClaim(Seed seed)
    {
        Random random = seed.Random();
        var shape = new ProgramShape(3, random.Next(3)) { InfiniteEndShare = 0.3, QuadraticRowShare = 0.5 };
        var (program, point) = random.Program(shape);

        SolveResult result = Solver.Solve(program.ToModel(), new SolveOptions { NodeLimit = 200 });

        Assert.NotEqual(SolveStatus.Infeasible, result.Status);
        Assert.InRange(
            result.Bound ?? double.NegativeInfinity, double.NegativeInfinity, program.Objective.Evaluate(point) + 1e-9);
    }

    [Fact]
    public void AMaximumIsBoundedFromAbove()
    {
        var model = new Model();
        (Variable x, Variable y) = (model.AddVariable("x", 0, 3), model.AddVariable("y", 0, 3));
        model.AddConstraint(x + 2 * y <= 4);
        model.Maximize(x + 1.5 * x * y);

        SolveResult result = Solver.Solve(model);

        Assert.Equal(8.0 / 3, result[x], 1e-3);
        Assert.InRange(result.Bound!.Value, 16.0 / 3, 16.0 / 3 * 1.0001);
    }

    [Theory]
    [InlineData(0.9, 5, 0)]
    [InlineData(1.1, 5, 2)]
    [InlineData(7, double.PositiveInfinity, 7)]
    public void ASemicontinuousVariableIsZeroOrInItsRange(double target, double upper, double nearest)
    {
        var model = new Model();
        Variable x = model.AddSemicontinuous("x", 2, upper);
        model.Minimize((x - target).Pow(2));

        Assert.Equal(nearest, Solver.Solve(model)[x], 1e-3);
    }

    [Fact]
    public void AProductThatGrowsAlongARayIsUnbounded()
    {
        var model = new Model();
        (Variable x, Variable y) = (model.AddVariable("x", lower: 0), model.AddVariable("y", lower: 0));
        model.AddConstraint(x - y <= 1);
        model.Maximize(x * y);

        Assert.Equal(SolveStatus.Unbounded, Solver.Solve(model).Status);
    }

    [Fact]
    public void AnOptimumFarFromTheOriginIsNotBoxedOut()
    {
        var model = new Model();
        (Variable x, Variable y) = (model.AddVariable("x"), model.AddVariable("y", -1, 2));
        model.Minimize(1e-8 * x * x - x * y);

        SolveResult result = Solver.Solve(model);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(-1e8, result.Objective!.Value, 1e4);
    }
}
