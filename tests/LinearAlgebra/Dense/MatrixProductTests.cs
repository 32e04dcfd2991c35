using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

public sealed class MatrixProductTests
{
    private const double Tolerance = 1e-12;

    [SeededProperty(MaxTest = 150)]
    public void ProductsMatchTheScalarFormula(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.Matrix(Size(random), Size(random)), b = random.Matrix(a.ColumnCount, random.Next(27));
        DenseMatrix product = a.Times(b);

        Check(random, product, (c, alpha, beta) => MatrixProduct.Multiply(a, b, c, alpha, beta));
        Check(random, product, (c, alpha, beta) => MatrixProduct.MultiplyByTranspose(a, b.Transpose(), c, alpha, beta));
        Check(random, product, (c, alpha, beta) => MatrixProduct.TransposeMultiply(a.Transpose(), b, c, alpha, beta));
    }

    [SeededProperty]
    public void GramAndVectorProductsMatchTheScalarFormula(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.Matrix(random.Next(20), Size(random)), x = random.Matrix(a.ColumnCount, 1);
        DenseMatrix t = a.Transpose(), y = a.Times(x);

        Check(random, t.Times(a), (c, alpha, beta) => MatrixProduct.Gram(a, c, alpha, beta));
        Check(random, y, (c, alpha, beta) => MatrixProduct.Multiply(a, x.Values, c.Values, alpha, beta));
        Check(random, y, (c, alpha, beta) => MatrixProduct.TransposeMultiply(t, x.Values, c.Values, alpha, beta));
    }

    [Fact]
    public void MismatchedShapesAreRefused() => Assert.Throws<ArgumentOutOfRangeException>(
        () => MatrixProduct.Multiply(new DenseMatrix(2, 3), new DenseMatrix(2, 3), new DenseMatrix(2, 3)));

    private static int Size(Random random) => random.Chance(0.08) ? random.Next(230, 290) : random.Next(30);

    private static void Check(Random random, DenseMatrix product, Action<DenseMatrix, double, double> multiply)
    {
        double alpha = random.Pick(1, -0.7), beta = random.Pick(0, 1, 0.4);
        DenseMatrix actual = product.Map(x => beta == 0 ? double.NaN : Math.Cos(x));
        multiply(actual, alpha, beta);
        Matrices.AssertClose(product.Map(x => alpha * x + beta * Math.Cos(x)), actual, Tolerance);
    }
}
