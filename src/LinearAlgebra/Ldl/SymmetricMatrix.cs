namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>A sparse symmetric matrix whose pattern is fixed and whose values may change.</summary>
/// <remarks>An entry lies off the diagonal and stands for its mirror image too. Repeated entries add up.</remarks>
internal sealed class SymmetricMatrix(int order, (int Row, int Column)[] pattern)
{
    public int Order => order;

    public ReadOnlySpan<(int Row, int Column)> Pattern => pattern;

    public double[] Diagonal { get; } = new double[order];

    /// <summary>The value of each entry of <see cref="Pattern"/>.</summary>
    public double[] Values { get; } = new double[pattern.Length];

    /// <summary>Builds the matrix from the entries of one triangle, the diagonal among them.</summary>
    public static SymmetricMatrix FromTriangle(int order, ReadOnlySpan<(int Row, int Column, double Value)> entries)
    {
        var pattern = new List<(int, int)>(entries.Length);
        foreach ((int row, int column, _) in entries)
        {
            if (row != column)
            {
                pattern.Add((row, column));
            }
        }

        var matrix = new SymmetricMatrix(order, [.. pattern]);
        int next = 0;
        foreach ((int row, int column, double value) in entries)
        {
            if (row == column)
            {
                matrix.Diagonal[row] += value;
            }
            else
            {
                matrix.Values[next++] = value;
            }
        }

        return matrix;
    }

    public void Multiply(ReadOnlySpan<double> vector, Span<double> destination)
    {
        double[] diagonal = Diagonal, values = Values;
        for (int i = 0; i < diagonal.Length; i++)
        {
            destination[i] = diagonal[i] * vector[i];
        }

        for (int k = 0; k < values.Length; k++)
        {
            (int row, int column) = pattern[k];
            destination[row] += values[k] * vector[column];
            destination[column] += values[k] * vector[row];
        }
    }
}
