using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

public sealed class SymmetricEigenTests
{
    private readonly SymmetricEigen _eigen = new();

    [SeededProperty(MaxTest = 400)]
    public void AllPairsAreAccurateAndOrthonormal(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.Symmetric(random.Size());
        double scale = random.ExtremeScale();
        DenseMatrix input = a.Map(x => scale * x);

        Assert.True(_eigen.Decompose(input));

        Assert.Equal(a.RowCount, _eigen.Count);
        AssertPairs(a, scale);
        Matrices.AssertClose(a.Map(x => scale * x), input, 0);
    }

    [SeededProperty(MaxTest = 400)]
    public void ThePairsAboveAThresholdAreTheLargestOnes(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.Symmetric(random.Size());
        double scale = random.ExtremeScale(), threshold = random.Pick(0, 0, 0, 1, -0.3, 1e4, -1e4);
        double tolerance = 1e-14 * a.FrobeniusNorm();
        Assert.True(_eigen.DecomposeValues(a));
        double[] all = Values(1);

        int count = _eigen.DecomposeAbove(a.Map(x => scale * x), scale * threshold);

        Assert.InRange(count, all.Count(x => x > threshold + tolerance), all.Count(x => x > threshold - tolerance));
        Assert.All(Values(1), value => Assert.True(value >= scale * threshold));
        Matrices.AssertClose(all.AsSpan(all.Length - count), Values(scale), tolerance);
        AssertPairs(a, scale);
    }

    [SeededProperty]
    public void AKnownSpectrumIsRecovered(Seed seed)
    {
        Random random = seed.Random();
        double[] values = [.. random.Vector(random.Size()).Select(x => random.Pick(x, x * 1e-9, 0, 0.5)).Order()];

        Assert.True(_eigen.DecomposeValues(random.WithSpectrum(values)));

        Matrices.AssertClose(values, Values(1), 1e-14);
    }

    [SeededProperty(MaxTest = 200)]
    public void AFewPositivePairsGatheredNearZeroGiveTheProjection(Seed seed)
    {
        Random random = seed.Random();
        double decades = random.Pick(3, 8, 18);
        double[] values = [.. Enumerable.Range(0, random.Size()).Select(_ => random.Chance(0.3)
            ? random.Pick(1, 1, -1) * Math.Pow(10, random.Uniform(-decades, 0))
            : random.Uniform(-1, 0))];
        int rotations = random.Next();
        DenseMatrix a = new Random(rotations).WithSpectrum(values), actual = new(values.Length, values.Length);
        DenseMatrix projection = new Random(rotations).WithSpectrum([.. values.Select(x => Math.Max(x, 0))]);

        int count = _eigen.DecomposeAbove(a, 0);

        MatrixProduct.Gram(
            Matrices.Build(count, values.Length, (k, i) => Math.Sqrt(_eigen.Value(k)) * _eigen.Vector(k)[i]), actual);
        Matrices.AssertClose(projection, actual, 2e-13 * a.FrobeniusNorm());
        AssertPairs(a, 1);
    }

    [SeededProperty(MaxTest = 5)]
    public void EveryOrderIsDecomposedFromItsLowerTriangleInAUsedWorkspace(Seed seed)
    {
        Random random = seed.Random();
        for (int order = 33; order >= 0; order--)
        {
            DenseMatrix a = random.WithSpectrum(random.Vector(order));

            Assert.True(_eigen.Decompose(Matrices.Build(order, order, (i, j) => j > i ? double.NaN : a[i, j])));

            Assert.Equal(order, _eigen.Count);
            AssertPairs(a, 1);
        }
    }

    [Theory]
    [InlineData(double.Epsilon * 1024)]
    [InlineData(double.MaxValue / 4)]
    public void TheEndsOfTheRangeOfDoublesAreHandled(double scale)
    {
        DenseMatrix a = Matrices.Build(2, 2, (i, j) => i == j ? 1 : 2);

        Assert.True(_eigen.Decompose(a.Map(x => scale * x)));

        Matrices.AssertClose([-1, 3], Values(scale), 1e-14);
        AssertPairs(a, scale);
    }

    private double[] Values(double scale) =>
        [.. Enumerable.Range(0, _eigen.Count).Select(k => _eigen.Value(k) / scale)];

    private void AssertPairs(DenseMatrix a, double scale)
    {
        double[] values = Values(scale);
        DenseMatrix vectors = Matrices.Build(values.Length, a.RowCount, (k, i) => _eigen.Vector(k)[i]);
        DenseMatrix stretched = Matrices.Build(values.Length, a.RowCount, (k, i) => values[k] * vectors[k, i]);

        Assert.Equal(values.Order(), values);
        Matrices.AssertClose(stretched, vectors.Times(a), 2e-13 * a.FrobeniusNorm());
        Matrices.AssertOrthonormalRows(vectors, 1e-10);
    }
}
