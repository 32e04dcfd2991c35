using Bilinear.LinearAlgebra;
using Bilinear.LinearAlgebra.Lu;

namespace Bilinear.Solvers.Simplex;

/// <summary>Keeps the basic variables at the values that the equations Ax - s = 0 give them.</summary>
internal sealed class BasicValues(
    LinearProgram program, ScaledMatrix matrix, Variables variables, BasisFactorization basis)
{
    private readonly ScatteredVector _correction = new();
    private double[] _residuals = [];

    public bool AreFeasible()
    {
        Span<BoundedValue> values = variables.Values;
        foreach (int variable in basis.Basics)
        {
            if (!(values[variable].Violation <= values[variable].Tolerance))
            {
                return false;
            }
        }

        return true;
    }

    public void Recompute(Budget budget)
    {
        Span<BoundedValue> values = variables.Values;
        foreach (int variable in basis.Basics)
        {
            values[variable].Value = 0;
        }

        Refine(budget);
    }

    /// <summary>Subtracts B⁻¹(Ax - s) from the basic variables.</summary>
    public void Refine(Budget budget)
    {
        Buffers.Reserve(ref _residuals, program.RowCount);
        Span<double> residuals = _residuals.AsSpan(0, program.RowCount);
        Span<BoundedValue> values = variables.Values;
        int columnCount = program.ColumnCount;
        long work = 2L * values.Length;
        residuals.Clear();
        for (int column = 0; column < columnCount; column++)
        {
            if (values[column].Value != 0)
            {
                work += matrix.Columns.AddTo(column, values[column].Value, residuals);
            }
        }

        _correction.Reset(residuals.Length);
        for (int row = 0; row < residuals.Length; row++)
        {
            double residual = residuals[row] - values[columnCount + row].Value;
            if (Math.Abs(residual) > Tolerances.Noise)
            {
                _correction.Append(row, residual);
            }
        }

        basis.Factors.Solve(_correction);
        Subtract(_correction, 1);
        budget.Spend(work);
    }

    /// <summary>Subtracts step · column, where the column is indexed by position.</summary>
    public void Subtract(ScatteredVector column, double step)
    {
        Span<BoundedValue> values = variables.Values;
        ReadOnlySpan<int> basics = basis.Basics;
        ReadOnlySpan<double> entries = column.Values;
        foreach (int position in column.Indices)
        {
            values[basics[position]].Value -= step * entries[position];
        }
    }
}
