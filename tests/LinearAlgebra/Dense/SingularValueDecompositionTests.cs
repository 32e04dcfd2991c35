using Bilinear.LinearAlgebra.Dense;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.LinearAlgebra.Dense;

public sealed class SingularValueDecompositionTests
{
    private readonly SingularValueDecomposition _svd = new();

    [SeededProperty(MaxTest = 400)]
    public void OrthonormalFactorsReproduceTheMatrix(Seed seed)
    {
        Random random = seed.Random();
        int rows = random.Size(), columns = random.Chance(0.3) ? rows : random.Size();
        DenseMatrix a = random.Chance(0.2) ? random.Symmetric(rows) : random.Awkward(rows, columns);
        double scale = random.ExtremeScale();

        Assert.True(_svd.Decompose(a.Map(x => scale * x)));

        int count = Math.Min(a.RowCount, a.ColumnCount);
        double[] values = [.. Enumerable.Range(0, _svd.Count).Select(k => _svd.Value(k) / scale)];
        DenseMatrix left = Matrices.Build(count, a.RowCount, (k, i) => _svd.Left(k)[i]);
        DenseMatrix right = Matrices.Build(count, a.ColumnCount, (k, j) => _svd.Right(k)[j]);
        DenseMatrix stretched = Matrices.Build(a.RowCount, count, (i, k) => values[k] * left[k, i]);
        Assert.Equal(count, _svd.Count);
        Assert.Equal(values.Select(Math.Abs).OrderDescending(), values);
        Matrices.AssertClose(a, stretched.Times(right), 2e-14 * a.FrobeniusNorm());
        Matrices.AssertOrthonormalRows(left, 1e-13);
        Matrices.AssertOrthonormalRows(right, 1e-13);
    }
}
