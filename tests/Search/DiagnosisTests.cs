using Bilinear.Relaxations;
using Bilinear.Solvers;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Search;

public class DiagnosisTests
{
    [SeededProperty]
    public void AConflictHasNoPointAndNeedsEachOfItsRows(Seed seed)
    {
        Random random = seed.Random();
        QuadraticProgram program =
            random.Program(new ProgramShape(3, 6) { IntegerShare = 1, QuadraticRowShare = 0.5 }).Program;
        QuadraticRow Shifted(QuadraticRow row, int by) => new(row.Function, row.Lower + by, row.Upper + by);
        program = program with { Rows = Array.ConvertAll(program.Rows, row => Shifted(row, random.Next(-2, 3))) };
        Model model = program.ToModel();

        Conflict? conflict = ModelDiagnosis.FindConflict(model);

        Assert.Equal(HasPoint(program), conflict is null);
        if (conflict is not null)
        {
            // What the conflict leaves out of the box is widened, which must bring no point back.
            QuadraticProgram part = program with
            {
                Rows = [.. program.Rows.Where((_, row) => conflict.Constraints.Contains(model.Constraints[row]))],
                Lower = [.. model.Variables.Select(each => each.Lower - (conflict.LowerBounds.Contains(each) ? 0 : 3))],
                Upper = [.. model.Variables.Select(each => each.Upper + (conflict.UpperBounds.Contains(each) ? 0 : 3))],
            };
            Assert.False(HasPoint(part));
            Assert.All(conflict.IsMinimal ? part.Rows : [], row => Assert.True(
                HasPoint(program with { Rows = Array.FindAll(part.Rows, other => !ReferenceEquals(other, row)) })));
        }
    }

    [Fact]
    public void AConflictIsPickedOutOfManyRows()
    {
        var model = new Model();
        Variable[] x = [.. Enumerable.Range(0, 300).Select(k => model.AddVariable($"x{k}", 0, 10))];
        for (int k = 1; k < x.Length; k++)
        {
            model.AddConstraint(x[k - 1] + x[k] <= (k == 100 ? 4 : 30), $"sum{k}");
        }

        model.AddConstraint(x[99] * x[100] >= 5, "area");

        Conflict conflict = ModelDiagnosis.FindConflict(model)!;

        Assert.Equal(["sum100", "area"], conflict.Constraints.Select(row => row.Name));
        Assert.All(conflict.LowerBounds, variable => Assert.InRange(variable.Index, 99, 100));
        Assert.NotEmpty(conflict.LowerBounds);
        Assert.Empty(conflict.UpperBounds);
        Assert.Null(ModelDiagnosis.FindConflict(model, cancellation: new CancellationToken(canceled: true)));
    }

    [Fact]
    public void BoundsAndIntegralityCanConflictWithoutARow()
    {
        var model = new Model();
        model.AddConstraint(model.AddBinary("other") <= 1);
        Variable n = model.AddInteger("n", 0.25, 0.75);

        Conflict conflict = ModelDiagnosis.FindConflict(model)!;

        Assert.Equal([n, n, n], [.. conflict.LowerBounds, .. conflict.UpperBounds, .. conflict.Integers]);
        Assert.Empty(conflict.Constraints);
        Assert.True(conflict.IsMinimal);
    }

    [Theory]
    [InlineData(1e3, 1, 1e4, 1e3, null)]
    [InlineData(1e-5, 1e5, 0, 1, "differ by a factor of 1e10")]
    [InlineData(1e-8, 1e-8, 0, 1, "1e8 times smaller")]
    [InlineData(1, 0, 1e7, 1, "big-M")]
    [InlineData(1, 1, 0, 1e7, "reach 1e14")]
    public void RiskyNumbersAreWarnedOf(double linear, double product, double big, double upper, string? warning)
    {
        var model = new Model();
        Variable x = model.AddVariable("x", 0, upper), y = model.AddVariable("y", -upper, 0);
        model.AddConstraint(x + y <= 1, "plain");
        model.AddConstraint(linear * x + product * x * y <= big * model.AddBinary("on"), "risky");

        IReadOnlyList<string> warnings = ModelDiagnosis.FindScalingWarnings(model);

        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Matches($"^row 'risky' .*{warning}", given));
    }

    [Fact]
    public void TheContributionsAddUpToTheResult()
    {
        var model = new Model();
        Variable[] x = [.. Enumerable.Range(0, 5).Select(k => model.AddVariable($"x{k}", 0, 1))];
        model.Maximize(Expression.Sum(x.Select((each, k) => each + x[(k + 1) % 5] - 2 * each * x[(k + 1) % 5])));

        BoundResult bound = Solver.Bound(model, new BoundOptions { Relaxation = "smc", Cuts = ["psd", "triangle"] });
        SolveResult solved = Solver.Solve(EmbeddingTests.Spread(4));

        Assert.Equal(["psd", "triangle"], bound.CutFamilies.Select(family => family.Name));
        Assert.Equal(bound.History[^1].CutCount, bound.CutFamilies.Sum(family => family.Count));
        Assert.Equal(5 - 4, bound.CutFamilies.Sum(family => family.Gain), 1e-4);
        Assert.Equal(solved.Nodes, solved.Engines.Sum(engine => engine.Count));
    }

    /// <summary>Tries every whole point of a program in three variables.</summary>
    private static bool HasPoint(QuadraticProgram program)
    {
        var box = new Box(program);
        IEnumerable<int> Values(int k) => Enumerable.Range((int)box.Lower[k], (int)box[k].Width + 1);
        return Values(0)
            .Any(x => Values(1).Any(y => Values(2).Any(z => BruteForce.IsFeasible(program, box, [x, y, z]))));
    }
}
