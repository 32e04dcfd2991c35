using System.Runtime.InteropServices;
using Bilinear.LinearAlgebra.Lu;

namespace Bilinear.Solvers.Simplex;

/// <summary>The data of a linear program, exactly as given.</summary>
/// <remarks>
/// Its variables are the columns, followed by one slack for each row, which equals the row's activity.
/// </remarks>
internal sealed class LinearProgram(ReadOnlySpan<double> costs, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
{
    // The lists of removed rows stay at the end, to be used again.
    private readonly List<List<LinearTerm>> _rows = [];
    private readonly List<double> _costs = [.. costs];
    private readonly List<double> _lower = [.. lower];
    private readonly List<double> _upper = [.. upper];

    public int ColumnCount => _costs.Count;

    public int RowCount => VariableCount - ColumnCount;

    public int VariableCount => _lower.Count;

    public Span<double> Costs => CollectionsMarshal.AsSpan(_costs);

    public Span<double> Lower => CollectionsMarshal.AsSpan(_lower);

    public Span<double> Upper => CollectionsMarshal.AsSpan(_upper);

    public ReadOnlySpan<LinearTerm> Row(int row) => CollectionsMarshal.AsSpan(_rows[row]);

    public void SetBounds(int variable, double lower, double upper) =>
        (_lower[variable], _upper[variable]) = (lower, upper);

    public void SetRow(int row, ReadOnlySpan<LinearTerm> terms)
    {
        _rows[row].Clear();
        _rows[row].AddRange(terms);
    }

    public void AddRow(ReadOnlySpan<LinearTerm> terms, double lower, double upper)
    {
        if (_rows.Count == RowCount)
        {
            _rows.Add([]);
        }

        SetRow(RowCount, terms);
        _lower.Add(lower);
        _upper.Add(upper);
    }

    public void AddColumn(double cost, double lower, double upper, ReadOnlySpan<SparseEntry> entries)
    {
        foreach ((int row, double coefficient) in entries)
        {
            _rows[row].Add(new LinearTerm(ColumnCount, coefficient));
        }

        _lower.Insert(ColumnCount, lower);
        _upper.Insert(ColumnCount, upper);
        _costs.Add(cost);
    }

    /// <summary>Puts a row in the place of one that is being removed.</summary>
    public void MoveRow(int from, int to)
    {
        (_rows[from], _rows[to]) = (_rows[to], _rows[from]);
        SetBounds(ColumnCount + to, _lower[ColumnCount + from], _upper[ColumnCount + from]);
    }

    public void TruncateRows(int count)
    {
        CollectionsMarshal.SetCount(_lower, ColumnCount + count);
        CollectionsMarshal.SetCount(_upper, ColumnCount + count);
    }
}
