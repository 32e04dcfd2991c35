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

    [SeededProperty]
    public void OneNegativeEigenvalueIsDetected(Seed seed)
    {
        Random random = seed.Random();
        DenseMatrix a = random.WithSpectrum([-1e-6, .. random.Vector(random.Size(), 0.1, 1)]);

        Assert.False(_cholesky.TryFactor(a));
        Assert.True(_cholesky.TryFactor(a, shift: 2e-6));
    }
}
