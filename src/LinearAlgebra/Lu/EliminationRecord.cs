namespace Bilinear.LinearAlgebra.Lu;

/// <summary>What Gaussian elimination has done so far: its pivots in order, and the entries of L and U.</summary>
/// <remarks>Columns are numbered by their place among the candidates. The k-th pivot is said to be in slot k.</remarks>
internal sealed class EliminationRecord
{
    public const int Active = -1;

    /// <summary>
    /// Nothing smaller is a pivot. The matrix is taken to be scaled so that its entries are near one.
    /// </summary>
    public const double SmallestPivot = 1e-11;

    private int[] _slotOfRow = [];
    private int[] _slotOfColumn = [];
    private int[] _rowOfSlot = [];
    private double[] _pivots = [];

    public int Rank { get; private set; }

    public int[] SlotOfRow => _slotOfRow;

    public int[] SlotOfColumn => _slotOfColumn;

    public int[] RowOfSlot => _rowOfSlot;

    public double[] Pivots => _pivots;

    /// <summary>The multipliers below the diagonal, grouped by column.</summary>
    public List<(int Row, int Column, double Value)> Lower { get; } = [];

    /// <summary>The entries above the diagonal.</summary>
    public List<(int Row, int Column, double Value)> Upper { get; } = [];

    public void Reset(int rowCount, int columnCount)
    {
        Rank = 0;
        Buffers.Fill(ref _slotOfRow, rowCount, Active);
        Buffers.Fill(ref _slotOfColumn, columnCount, Active);
        Buffers.Reserve(ref _rowOfSlot, rowCount);
        Buffers.Reserve(ref _pivots, rowCount);
        Lower.Clear();
        Upper.Clear();
    }

    public void AddPivot(int row, int column, double value)
    {
        _slotOfColumn[column] = Rank;
        AddPivot(row, value);
    }

    /// <summary>Pivots on a unit column that is not among the candidates.</summary>
    public void AddPivot(int row, double value)
    {
        _slotOfRow[row] = Rank;
        _rowOfSlot[Rank] = row;
        _pivots[Rank++] = value;
    }
}
