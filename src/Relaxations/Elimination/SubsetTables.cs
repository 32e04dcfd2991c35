using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Bilinear.Relaxations.Elimination;

/// <summary>Operations on tables with an entry for each subset of some variables, indexed by its bits.</summary>
internal static class SubsetTables
{
    /// <summary>Shorter runs are added one entry at a time.</summary>
    private const int ShortestVector = 16;

    /// <summary>
    /// Turns the coefficients of a multilinear polynomial into its values at the corners of the unit cube.
    /// </summary>
    public static void SumOverSubsets(Span<double> table)
    {
        for (int run = 1; run < table.Length; run *= 2)
        {
            for (int start = 0; start < table.Length; start += 2 * run)
            {
                Add(table.Slice(start, run), table.Slice(start + run, run));
            }
        }
    }

    /// <summary>Adds a table over the variables in the mask to one over more variables.</summary>
    public static void AddSpread(ReadOnlySpan<double> source, int mask, Span<double> destination)
    {
        // The low bits that both tables have make runs that lie together in both.
        int run = ~mask & (mask + 1), inside = mask & -run, outside = (destination.Length - 1) & ~mask, others = 0;
        do
        {
            // (subset - set) & set is the next subset in ascending order, and zero after the last.
            for (int from = 0, subset = 0; from < source.Length; from += run, subset = (subset - inside) & inside)
            {
                Add(source.Slice(from, run), destination.Slice(others | subset, run));
            }

            others = (others - outside) & outside;
        }
        while (others != 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<double> source, Span<double> destination)
    {
        if (source.Length >= ShortestVector)
        {
            TensorPrimitives.Add(destination, source, destination);
            return;
        }

        for (int index = 0; index < source.Length; index++)
        {
            destination[index] += source[index];
        }
    }
}
