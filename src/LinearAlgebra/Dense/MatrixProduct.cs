namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Dense products. Each sets destination = alpha·product + beta·destination, and none allocates.</summary>
/// <remarks>The destination has the product's shape already and is not an operand. If beta = 0 it is unread.</remarks>
internal static class MatrixProduct
{
    /// <summary>A·B.</summary>
    public static void Multiply(
        DenseMatrix a, DenseMatrix b, DenseMatrix destination, double alpha = 1, double beta = 0) =>
        Multiply(a.View, b.View, destination, alpha, beta, lowerOnly: false);

    /// <summary>A·B'.</summary>
    public static void MultiplyByTranspose(
        DenseMatrix a, DenseMatrix b, DenseMatrix destination, double alpha = 1, double beta = 0) =>
        Multiply(a.View, b.View.Transposed, destination, alpha, beta, lowerOnly: false);

    /// <summary>A'·B.</summary>
    public static void TransposeMultiply(
        DenseMatrix a, DenseMatrix b, DenseMatrix destination, double alpha = 1, double beta = 0) =>
        Multiply(a.View.Transposed, b.View, destination, alpha, beta, lowerOnly: false);

    /// <summary>A'·A, the sum of the rows' outer products. The lower triangle is computed, then mirrored.</summary>
    public static void Gram(DenseMatrix a, DenseMatrix destination, double alpha = 1, double beta = 0)
    {
        Multiply(a.View.Transposed, a.View, destination, alpha, beta, lowerOnly: true);
        MirrorLowerTriangle(destination);
    }

    /// <summary>A·x.</summary>
    public static void Multiply(
        DenseMatrix a, ReadOnlySpan<double> x, Span<double> destination, double alpha = 1, double beta = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(destination.Length, a.RowCount);
        ScaleOrClear(beta, destination);
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] += alpha * VectorKernels.Dot(a.Row(i), x);
        }
    }

    /// <summary>A'·x.</summary>
    public static void TransposeMultiply(
        DenseMatrix a, ReadOnlySpan<double> x, Span<double> destination, double alpha = 1, double beta = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, a.RowCount);
        ScaleOrClear(beta, destination);
        for (int i = 0; i < x.Length; i++)
        {
            VectorKernels.AddScaled(alpha * x[i], a.Row(i), destination);
        }
    }

    private static void Multiply(MatrixView a, MatrixView b, DenseMatrix c, double alpha, double beta, bool lowerOnly)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.RowCount, a.ColumnCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.RowCount, a.RowCount);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.ColumnCount, b.ColumnCount);
        BlockProduct.Multiply(alpha, a, b, beta, c.View, lowerOnly);
    }

    private static void ScaleOrClear(double factor, Span<double> values)
    {
        if (factor == 0)
        {
            values.Clear();
        }
        else if (factor != 1)
        {
            VectorKernels.Scale(factor, values);
        }
    }

    private static unsafe void MirrorLowerTriangle(DenseMatrix matrix)
    {
        nint order = matrix.RowCount, blocked = order & -Simd.Width;
        fixed (double* values = matrix.Values)
        {
            for (nint i = 0; i < blocked; i += Simd.Width)
            {
                for (nint j = 0; j < i; j += Simd.Width)
                {
                    Simd.Transpose(values + i * order + j, order, values + j * order + i, order);
                }
            }

            for (nint i = 0; i < order; i++)
            {
                for (nint j = i < blocked ? i & -Simd.Width : 0; j < i; j++)
                {
                    values[j * order + i] = values[i * order + j];
                }
            }
        }
    }
}
