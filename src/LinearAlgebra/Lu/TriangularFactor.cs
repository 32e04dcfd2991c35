using System.Runtime.InteropServices;

namespace Bilinear.LinearAlgebra.Lu;

/// <summary>The off-diagonal entries of L or U, indexed by slot and held both by column and by row.</summary>
internal sealed class TriangularFactor
{
    public SparseLines Columns { get; } = new();

    public SparseLines Rows { get; } = new();

    /// <summary>Takes the entries of an elimination, leaving out those of columns that got no pivot.</summary>
    public void Load(List<(int Row, int Column, double Value)> entries, EliminationRecord record, int slotCount)
    {
        Columns.Reset(slotCount);
        Rows.Reset(slotCount);
        (int[] slotOfRow, int[] slotOfColumn) = (record.SlotOfRow, record.SlotOfColumn);
        foreach ((int row, int column, double value) in CollectionsMarshal.AsSpan(entries))
        {
            if (slotOfColumn[column] != EliminationRecord.Active)
            {
                Add(slotOfRow[row], slotOfColumn[column], value);
            }
        }
    }

    public void Extend(int slotCount)
    {
        Columns.Extend(slotCount);
        Rows.Extend(slotCount);
    }

    public void Add(int row, int column, double value)
    {
        Columns.Add(column, row, value);
        Rows.Add(row, column, value);
    }

    /// <summary>Empties the row and the column of a slot.</summary>
    public void Remove(int slot)
    {
        foreach ((int row, _) in Columns[slot])
        {
            Rows.Remove(row, slot);
        }

        foreach ((int column, _) in Rows[slot])
        {
            Columns.Remove(column, slot);
        }

        Columns.Clear(slot);
        Rows.Clear(slot);
    }
}
