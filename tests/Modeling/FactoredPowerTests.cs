using Bilinear.Tests.Formats;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Modeling;

public class FactoredPowerTests
{
    private readonly Model _model = new();

    [Fact]
    public void PowersOfSumsAboveDegreeTwoStayFactoredAndMerge()
    {
        (Variable x, Variable y) = (_model.AddVariable("x"), _model.AddVariable("y"));
        Assert.Equal("3 (x * y - 1)^2 + x", ((x * y - 1).Pow(2) + x + 2 * ((x * y - 1) * (x * y - 1))).ToString());
        Assert.Equal("4 (x + y)^6", (2 * (x + y).Pow(3)).Pow(2).ToString());
        Assert.Equal("2 x + x * x + 1", (x + 1).Pow(2).ToString());
        Assert.Equal(0, ((x + y).Pow(3) - (y + x).Pow(3)).Degree);
    }

    [Fact]
    public void AFactoredPowerIsEvaluatedWithoutCancellation()
    {
        Variable x = _model.AddVariable("x");
        Assert.Equal(1, new Solution(_model, [1e6 + 1])[(x - 1e6).Pow(8)]);
    }

    [SeededProperty(MaxTest = 20)]
    public void APipFileHoldsThePowersMultipliedOut(Seed seed)
    {
        Random random = seed.Random();
        var model = new Model();
        Variable[] x = random.Variables(model, 3);
        Expression power = (random.Polynomial(x, 3, 2, mayRepeat: true) + 2).Pow(3);
        model.Minimize(Expression.Sum(x) + x[0] * power - power);
        model.AddConstraint(power + x[1] <= 5);

        using var folder = new TemporaryFolder();
        ModelFile.Write(model, folder.PathOf("model.pip"));
        Model read = ModelFile.Read(folder.PathOf("model.pip"));
        var point = new Solution(model, random.Vector(x.Length));
        var same = new Solution(read, read.Variables.Select(variable => point[model.FindVariable(variable.Name)!]));
        Assert.Equal(point.Objective, same.Objective, 1e-9);
        Assert.Equal(point[power + x[1] - 5], same[read.Constraints[0].Body] - read.Constraints[0].Upper, 1e-9);
    }

    [Fact]
    public void ADegreePastTheLimitIsRefused()
    {
        Variable x = _model.AddVariable("x");
        Assert.Equal(64, (x * x + 1).Pow(32).Degree);
        Assert.Contains(
            "degree 66; the limit is 64", Assert.Throws<ArgumentException>(() => (x * x + 1).Pow(33)).Message);
        Assert.Contains("degree 65; the limit is 64", Assert.Throws<ArgumentException>(() => x.Pow(64) * x).Message);
    }

    [Fact]
    public void AnExpansionPastTheLimitIsRefusedBeforeItStarts()
    {
        Variable[] x = [.. Enumerable.Range(0, 4000).Select(k => _model.AddVariable($"x{k}"))];
        Expression sum = Expression.Sum(x), power = Expression.Sum(x[..30]).Pow(20);
        Assert.Contains("the limit is 10,000,000", Assert.Throws<ArgumentException>(() => sum * (sum + 1)).Message);
        Assert.Contains("the limit is 10,000,000", Assert.Throws<ArgumentException>(() => power * x[0]).Message);

        _model.Minimize(power + sum * sum);
        Assert.Equal(20, Solver.Describe(_model).Degree);
        using var folder = new TemporaryFolder();
        Assert.Contains(
            "multiply out",
            Assert.Throws<ModelFileException>(() => ModelFile.Write(_model, folder.PathOf("model.pip"))).Message);
    }
}
