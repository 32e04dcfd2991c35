using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

/// <summary>Random matrices, awkward ones among them, and scalar checks.</summary>
internal static class Matrices
{
    public static int Size(this Random random) => random.Next(random.Chance(0.05) ? 140 : random.Pick(6, 20, 45));

    /// <summary>A factor whose square is out of range, but that makes no matrix here subnormal.</summary>
    public static double ExtremeScale(this Random random) => random.Pick(1, 1, 1, 1e-280, 1e-160, 1e160, 1e300);

    public static DenseMatrix Build(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new DenseMatrix(rows, columns);
        for (int k = 0; k < rows * columns; k++)
        {
            matrix.Values[k] = entry(k / columns, k % columns);
        }

        return matrix;
    }

    public static DenseMatrix Map(this DenseMatrix a, Func<double, double> map) =>
        Build(a.RowCount, a.ColumnCount, (i, j) => map(a[i, j]));

    public static DenseMatrix Transpose(this DenseMatrix a) => Build(a.ColumnCount, a.RowCount, (i, j) => a[j, i]);

    public static DenseMatrix Times(this DenseMatrix a, DenseMatrix b) => Build(a.RowCount, b.ColumnCount, (i, j) =>
    {
        double sum = 0;
        for (int k = 0; k < b.RowCount; k++)
        {
            sum += a[i, k] * b[k, j];
        }

        return sum;
    });

    public static DenseMatrix Matrix(this Random random, int rows, int columns) =>
        Build(rows, columns, (_, _) => random.Uniform(-1, 1));

    public static DenseMatrix Awkward(this Random random, int rows, int columns)
    {
        int rank = random.Next(4);
        double glue = random.Pick(0, 1e-15, 1e-12, 1e-8);
        return random.Next(10) switch
        {
            0 => new DenseMatrix(rows, columns),
            1 => Build(rows, columns, (i, j) => i == j ? random.Next(-2, 3) : 0),
            2 => Build(rows, columns, (_, _) => 1),
            3 => random.Matrix(rows, rank).Times(random.Matrix(rank, columns)),
            4 => Build(rows, columns, (_, _) => random.Chance(0.08) ? random.Pick(-1, 1) : 0),
            5 => Build(rows, columns, (i, j) => random.Uniform(-1, 1) * Math.Pow(0.1, i + j)),
            6 => Build(rows, columns, (i, j) => i == j || i + 1 == j ? random.Pick(0, 1e-17, 1e-9, 1, 1, 1) : 0),

            // Wilkinson's matrices, glued together, have eigenvalues in very tight clusters.
            7 => Build(rows, columns, (i, j) => i == j ? Math.Abs(i % 11 - 5) : i + 1 != j ? 0 : j % 11 > 0 ? 1 : glue),
            _ => random.Matrix(rows, columns),
        };
    }

    public static DenseMatrix Symmetric(this Random random, int order)
    {
        if (random.Chance(0.4))
        {
            double spread = random.Pick(0, 1e-15, 1e-14, 1e-13, 1e-11, 1e-7, 1e-3);
            return random.WithSpectrum([.. random.Vector(order).Select(x => random.Next(-2, 2) + spread * x)]);
        }

        DenseMatrix upper = random.Awkward(order, order);
        return Build(order, order, (i, j) => upper[Math.Min(i, j), Math.Max(i, j)]);
    }

    /// <summary>A diagonal matrix mixed by random rotations.</summary>
    public static DenseMatrix WithSpectrum(this Random random, double[] values)
    {
        int order = values.Length;
        DenseMatrix a = Build(order, order, (i, j) => i == j ? values[i] : 0);
        for (int step = 0; order > 1 && step < 4 * order; step++)
        {
            int p = step % order, q = (p + random.Next(1, order)) % order;
            (double sine, double cosine) = Math.SinCos(random.Uniform(0, 6));
            for (int k = 0; k < order; k++)
            {
                (a[p, k], a[q, k]) = (cosine * a[p, k] + sine * a[q, k], cosine * a[q, k] - sine * a[p, k]);
            }

            for (int k = 0; k < order; k++)
            {
                (a[k, p], a[k, q]) = (cosine * a[k, p] + sine * a[k, q], cosine * a[k, q] - sine * a[k, p]);
            }
        }

        return Build(order, order, (i, j) => a[Math.Max(i, j), Math.Min(i, j)]);
    }

    public static double FrobeniusNorm(this DenseMatrix a) => Math.Sqrt(a.Values.ToArray().Sum(x => x * x));

    public static void AssertClose(DenseMatrix expected, DenseMatrix actual, double tolerance) =>
        AssertClose(expected.Values, actual.Values, tolerance);

    public static void AssertClose(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int k = 0; k < expected.Length; k++)
        {
            if (!(Math.Abs(expected[k] - actual[k]) <= tolerance))
            {
                Assert.Fail($"Entry {k} of {expected.Length} is {actual[k]}, not {expected[k]} ± {tolerance}.");
            }
        }
    }

    public static void AssertOrthonormalRows(DenseMatrix a, double tolerance) =>
        AssertClose(Build(a.RowCount, a.RowCount, (i, j) => i == j ? 1 : 0), a.Times(a.Transpose()), tolerance);
}
