using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilinear.LinearAlgebra.Lu;

/// <summary>The vector that a solve works on, indexed by slot, with one bit for each element that may be nonzero.</summary>
/// <remarks>
/// The factors are triangular in slot order, so walking the bits visits the nonzeros in an order fit for
/// substitution. A sweep costs its multiply-adds and one word for 64 slots, with no search of the graph.
/// </remarks>
internal sealed class TriangularSweep
{
    /// <summary>Smaller results are taken for the noise of cancellation.</summary>
    private const double Negligible = 1e-14;
    private const int WorkPerSlot = 6;

    private double[] _values = [];
    private ulong[] _marks = [];
    private int _wordCount;

    public long Work { get; set; }

    public void Resize(int slotCount)
    {
        _wordCount = (slotCount + 63) >> 6;
        Buffers.Reserve(ref _marks, _wordCount);
        Buffers.Reserve(ref _values, slotCount);
    }

    public void Set(int slot, double value)
    {
        _values[slot] = value;
        _marks[slot >> 6] |= 1UL << slot;
    }

    public double Take(int slot)
    {
        double value = _values[slot];
        _values[slot] = 0;
        return value;
    }

    /// <summary>Moves the source here, leaving it zero.</summary>
    public void Load(ScatteredVector source, ReadOnlySpan<int> slotOfIndex)
    {
        foreach (int index in source.Indices)
        {
            Set(slotOfIndex[index], source[index]);
        }

        Work += 2 * source.Count;
        source.Clear();
    }

    public double Dot(ReadOnlySpan<SparseEntry> entries)
    {
        double[] values = _values;
        double sum = 0;
        foreach (SparseEntry entry in entries)
        {
            sum += entry.Value * values[entry.Index];
        }

        Work += 2 + entries.Length;
        return sum;
    }

    /// <summary>Subtracts factor · entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(ReadOnlySpan<SparseEntry> entries, double factor)
    {
        (double[] values, ulong[] marks) = (_values, _marks);
        foreach (SparseEntry entry in entries)
        {
            int slot = entry.Index;
            values[slot] -= factor * entry.Value;
            marks[slot >> 6] |= 1UL << slot;
        }

        Work += WorkPerSlot + 2 * entries.Length;
    }

    /// <summary>Substitutes from a first slot upwards, in place. No inverse pivots means a unit diagonal.</summary>
    public void Ascend(SparseLines lines, ReadOnlySpan<double> inversePivots, int firstSlot)
    {
        (double[] values, ulong[] marks) = (_values, _marks);
        for (int word = firstSlot >> 6; word < _wordCount; word++)
        {
            for (ulong pending = marks[word]; pending != 0;)
            {
                int bit = BitOperations.TrailingZeroCount(pending);
                int slot = (word << 6) + bit;
                double value = values[slot];
                if (Math.Abs(value) > Negligible)
                {
                    values[slot] = value = inversePivots.IsEmpty ? value : value * inversePivots[slot];
                    Subtract(lines[slot], value);
                }
                else
                {
                    values[slot] = 0;
                }

                pending = marks[word] & (~1UL << bit);
            }
        }
    }

    /// <summary>Substitutes from the last slot downwards, moving the result to the destination.</summary>
    public void Descend(
        SparseLines lines, ReadOnlySpan<double> inversePivots, ReadOnlySpan<int> indexOfSlot, ScatteredVector destination)
    {
        (double[] values, ulong[] marks) = (_values, _marks);
        for (int word = _wordCount - 1; word >= 0; word--)
        {
            while (marks[word] != 0)
            {
                int bit = BitOperations.Log2(marks[word]);
                int slot = (word << 6) + bit;
                marks[word] ^= 1UL << bit;
                double value = values[slot];
                values[slot] = 0;
                if (Math.Abs(value) > Negligible)
                {
                    value = inversePivots.IsEmpty ? value : value * inversePivots[slot];
                    destination.Append(indexOfSlot[slot], value);
                    Subtract(lines[slot], value);
                }
            }
        }

        Work += 2 * _wordCount;
    }

    /// <summary>Lists the nonzeros.</summary>
    public void CopyTo(List<SparseEntry> destination)
    {
        destination.Clear();
        for (int word = 0; word < _wordCount; word++)
        {
            for (ulong pending = _marks[word]; pending != 0; pending &= pending - 1)
            {
                int slot = (word << 6) + BitOperations.TrailingZeroCount(pending);
                if (_values[slot] != 0)
                {
                    destination.Add(new SparseEntry(slot, _values[slot]));
                }
            }
        }
    }
}
