using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bilinear.LinearAlgebra.Lu;

/// <summary>The off-diagonal entries of L or U, indexed by slot and held both by column and by row.</summary>
internal sealed class TriangularFactor(int spareRoom)
{
    public SparseLines Columns { get; } = new();

    public SparseLines Rows { get; } = new();

    /// <summary>Renumbers the entries of an elimination by slot, and takes those whose columns got a pivot.</summary>
    public void Load(List<(int Row, int Column, double Value)> entries, EliminationRecord record, int slotCount)
    {
        Columns.Reset(slotCount);
        Rows.Reset(slotCount);
        (int[] slotOfRow, int[] slotOfColumn) = (record.SlotOfRow, record.SlotOfColumn);
        foreach (ref (int Row, int Column, double) entry in CollectionsMarshal.AsSpan(entries))
        {
            (entry.Row, entry.Column) = (slotOfRow[entry.Row], slotOfColumn[entry.Column]);
            if (entry.Column != EliminationRecord.Active)
            {
                Rows.Expect(entry.Row);
                Columns.Expect(entry.Column);
            }
        }

        Columns.AllocateExpected(0);
        Rows.AllocateExpected(spareRoom);
        foreach ((int row, int column, double value) in CollectionsMarshal.AsSpan(entries))
        {
            if (column != EliminationRecord.Active)
            {
                Add(row, column, value);
            }
        }
    }

    public void Extend(int slotCount)
    {
        Columns.Extend(slotCount);
        Rows.Extend(slotCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
