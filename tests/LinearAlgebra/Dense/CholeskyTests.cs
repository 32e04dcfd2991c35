using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

public sealed class CholeskyTests
{
    private readonly Cholesky _cholesky = new();

    [SeededProperty]
    public void TheFactorReproducesTheShiftedMatrixAndSolvesWithIt(Seed seed)
    {
        Random random = seed.Random();
        int order = random.Size();
        DenseMatrix root = random.Awkward(order, order), a = root.Times(root.Transpose());
        double shift = random.Pick(1e-9, 1) * (1 + a.FrobeniusNorm());
        DenseMatrix shifted = Matrices.Build(order, order, (i, j) => a[i, j] + (i == j ? shift : 0));
        double tolerance = 1e-14 * shifted.FrobeniusNorm();

        Assert.True(_cholesky.TryFactor(a, shift));
        Matrices.AssertClose(shifted, _cholesky.Lower.Times(_cholesky.Lower.Transpose()), tolerance);

        DenseMatrix b = shifted.Times(random.Matrix(order, 1)), x = b.Map(value => value);
        _cholesky.Solve(x.Values);
        Matrices.AssertClose(b, shifted.Times(x), tolerance);
    }

    [SeededProperty(MaxTest = 5)]
    public void EveryOrderIsFactoredFromItsLowerTriangleWhateverItsScalesAre(Seed seed)
    {
        Random random = seed.Random();
        for (int order = 33; order >= 0; order--)
        {
            DenseMatrix a = random.WithSpectrum(random.Vector(order, 0.1, 1));
            double scale = Math.Sqrt(random.ExtremeScale());
            double[] grades = [.. random.Vector(order, -10, 0).Select(power => scale * Math.Pow(10, power))];

            Assert.True(_cholesky.TryFactor(
                Matrices.Build(order, order, (i, j) => j > i ? double.NaN : grades[i] * a[i, j] * grades[j])));

            DenseMatrix lower = Matrices.Build(order, order, (i, j) => _cholesky.Lower[i, j] / grades[i]);
            Matrices.AssertClose(a, lower.Times(lower.Transpose()), 1e-14);
        }
    }

    [SeededProperty]
    public void AZeroRowIsRefused(Seed seed)
    {
        Random random = seed.Random();
        int order = 1 + random.Size(), zero = random.Next(order);
        DenseMatrix a = random.WithSpectrum(random.Vector(order, 0.1, 1));

        Assert.False(_cholesky.TryFactor(Matrices.Build(order, order, (i, j) => i == zero || j == zero ? 0 : a[i, j])));
    }

    [SeededProperty]
    public void OneNegativeEigenvalueIsDetected(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.WithSpectrum([-1e-6, .. random.Vector(random.Size(), 0.1, 1)]);

        Assert.False(_cholesky.TryFactor(a));
        Assert.True(_cholesky.TryFactor(a, shift: 2e-6));
    }
}
