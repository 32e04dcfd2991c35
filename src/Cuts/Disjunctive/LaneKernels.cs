using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bilinear.LinearAlgebra.Dense;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Bilinear.Cuts.Disjunctive;

/// <summary>Vector operations done in each lane by itself. The first span sets the length.</summary>
internal static class LaneKernels
{
    public static double Max(Lanes lanes) => Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]));

    public static Lanes Dot(ReadOnlySpan<Lanes> left, ReadOnlySpan<Lanes> right)
    {
        Lanes sum = default;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Dot(ReadOnlySpan<double> left, ReadOnlySpan<Lanes> right)
    {
        Lanes sum = default;
        right = right[..left.Length];
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    /// <summary>destination += factor·source.</summary>
    public static void AddScaled(Lanes factor, ReadOnlySpan<Lanes> source, Span<Lanes> destination)
    {
        for (int k = 0; k < source.Length; k++)
        {
            destination[k] = Simd.MultiplyAdd(factor, source[k], destination[k]);
        }
    }

    /// <summary>destination += factor·source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Lanes factor, ReadOnlySpan<double> source, Span<Lanes> destination)
    {
        destination = destination[..source.Length];
        for (int k = 0; k < source.Length; k++)
        {
            destination[k] = Simd.MultiplyAdd(factor, Vector256.Create(source[k]), destination[k]);
        }
    }
}
