using Bilinear.Tests.Support;

namespace Bilinear.Tests.Modeling;

public class MatrixModelTests
{
    [SeededProperty]
    public void TheModelTakesTheValuesOfTheFormula(Seed seed)
    {
        Random random = seed.Random();
        (int n, int m) = (random.Next(1, 5), random.Next(1, 5));
        double[,] a = Matrix(random, n, m), q = Matrix(random, n, n), r = Matrix(random, m, m);
        double[,] rows = Matrix(random, 1, n + m);
        double[] x = random.Vector(n), y = random.Vector(m), c = random.Vector(n + m);
        double[] lower = random.Vector(n + m, -2, -1), upper = random.Vector(n + m, 1, 2);

        Model model = MatrixModel.Create(a, q, r, lower, upper, c);
        MatrixModel.AddRows(model, [-1], rows, [2]);
        Expression form = MatrixModel.Form([.. model.Variables.Take(n)], a, [.. model.Variables.Skip(n)]);

        var point = new Solution(model, [.. x, .. y]);
        double linear = c.Zip(x.Concat(y), (cost, value) => cost * value).Sum();
        Assert.Equal(Form(x, q, x) + Form(x, a, y) + Form(y, r, y) + linear, point.Objective, 1e-12);
        Assert.Equal(Form(x, a, y), point[form], 1e-12);
        Constraint row = Assert.Single(model.Constraints);
        Assert.Equal(Form([1], rows, [.. x, .. y]), point[row.Body], 1e-12);
        Assert.Equal((-1, 2), (row.Lower, row.Upper));
        Assert.Equal(lower.Zip(upper), model.Variables.Select(variable => (variable.Lower, variable.Upper)));
    }

    [Fact]
    public void ABadArrayIsNamedAndChangesNothing()
    {
        static Model Create(double[,]? r, double[] upper) =>
            MatrixModel.Create(new double[1, 1], null, r, [0, 0], upper);
        Model model = Create(null, [1, 1]);

        Assert.Throws<ArgumentException>("r", () => Create(new double[1, 2], [1, 1]));
        Assert.Throws<ArgumentException>("upper", () => Create(null, [1]));
        Assert.Throws<ArgumentException>(
            "matrix", () => MatrixModel.AddRows(model, [0, 0], new[,] { { 1, 1 }, { 1, double.NaN } }, [1, 1]));
        Assert.Throws<ArgumentException>(
            () => MatrixModel.Form(model.Variables, new double[2, 2], Create(null, [1, 1]).Variables));
        Assert.Empty(model.Constraints);
    }

    private static double[,] Matrix(Random random, int rows, int columns)
    {
        double[,] matrix = new double[rows, columns];
        for (int k = 0; k < matrix.Length; k++)
        {
            matrix[k / columns, k % columns] = random.Pick(0, random.Uniform(-3, 3));
        }

        return matrix;
    }

    private static double Form(double[] left, double[,] matrix, double[] right) =>
        left.SelectMany((first, i) => right.Select((second, j) => first * matrix[i, j] * second)).Sum();
}
