namespace Bilinear.LinearAlgebra.Dense;

/// <summary>The factorisation A = L·L' of a positive definite matrix, in a workspace for any order.</summary>
/// <remarks>Left-looking, eight columns at a time, so nearly all the work is one product per block.</remarks>
internal sealed class Cholesky
{
    private const int BlockSize = Octet.Width;

    private readonly AlignedBuffer<Octet> _panel = new();
    private readonly double[] _inversePivots = new double[BlockSize];

    /// <summary>L, with zeros above its diagonal. It has no rows after a failure.</summary>
    public DenseMatrix Lower { get; } = new(0, 0);

    /// <summary>Factors A + shift·I, reading the lower triangle of A.</summary>
    /// <returns>False if that is not finite and positive definite, or if the budget ran out.</returns>
    public bool TryFactor(DenseMatrix symmetric, double shift = 0, Budget? budget = null)
    {
        int order = symmetric.SquareOrder();
        Lower.Reshape(order, order);
        for (int i = 0; i < order; i++)
        {
            symmetric.Row(i)[..(i + 1)].CopyTo(Lower.Row(i));
            Lower[i, i] += shift;
        }

        MatrixView lower = Lower.View;
        for (int j = 0; j < order; j += BlockSize)
        {
            MatrixView finished = lower.Block(j, 0, columns: j), columns = lower.Block(j, j, columns: BlockSize);
            BlockProduct.Multiply(-1, finished, finished.Block(0, 0, BlockSize).Transposed, 1, columns);
            if (!budget.Allows((long)(order - j) * (j + BlockSize) * BlockSize) || !TryFactorDiagonalBlock(columns))
            {
                Lower.Reshape(0, 0);
                return false;
            }

            SolveBelowDiagonalBlock(columns);
        }

        return true;
    }

    /// <summary>Replaces b by the x with L·L'·x = b.</summary>
    public void Solve(Span<double> values)
    {
        SolveLower(values);
        SolveUpper(values);
    }

    /// <summary>Replaces b by the x with L·x = b.</summary>
    public void SolveLower(Span<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Lower.RowCount);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - VectorKernels.Dot(Lower.Row(i)[..i], values[..i])) / Lower[i, i];
        }
    }

    /// <summary>Replaces b by the x with L'·x = b.</summary>
    public void SolveUpper(Span<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Lower.RowCount);
        for (int i = values.Length - 1; i >= 0; i--)
        {
            values[i] /= Lower[i, i];
            VectorKernels.AddScaled(-values[i], Lower.Row(i)[..i], values[..i]);
        }
    }

    private bool TryFactorDiagonalBlock(MatrixView columns)
    {
        MatrixView block = columns.Block(0, 0, columns.ColumnCount);
        Span<Octet> panel = _panel.Resize(block.ColumnCount);
        Panel.Gather(block, panel);
        MatrixView entries = Panel.RowsOf(panel);
        for (int j = 0; j < panel.Length; j++)
        {
            double pivot = entries[j, j];
            if (pivot is not (> 0 and < double.PositiveInfinity))
            {
                return false;
            }

            _inversePivots[j] = 1 / Math.Sqrt(pivot);
            Octet column = (panel[j] * _inversePivots[j]) & (Octet.Indices > j - 1);
            panel[j] = column;
            for (int k = j + 1; k < panel.Length; k++)
            {
                panel[k] = Octet.MultiplySubtract(entries[k, j], column, panel[k]);
            }
        }

        Panel.Scatter(panel, block);
        return true;
    }

    // Each row x below the diagonal block D becomes x·inverse(D').
    private void SolveBelowDiagonalBlock(MatrixView columns)
    {
        Span<Octet> panel = _panel.Span;
        for (int i = BlockSize; i < columns.RowCount; i += Octet.Width)
        {
            MatrixView rows = columns.Block(i, 0, Octet.Width);
            Panel.Gather(rows, panel);
            for (int j = 0; j < panel.Length; j++)
            {
                Octet column = panel[j];
                for (int k = 0; k < j; k++)
                {
                    column = Octet.MultiplySubtract(columns[j, k], panel[k], column);
                }

                panel[j] = column * _inversePivots[j];
            }

            Panel.Scatter(panel, rows);
        }
    }
}
