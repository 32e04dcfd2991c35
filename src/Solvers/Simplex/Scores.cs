using System.Numerics;
using System.Runtime.InteropServices;
using Bilinear.LinearAlgebra.Lu;

namespace Bilinear.Solvers.Simplex;

/// <summary>A score for each candidate of a pricing rule, zero for those that are not eligible.</summary>
internal sealed class Scores
{
    public const int None = -1;

    private double[] _scores = [];
    private int _paddedCount;

    public Span<double> Values => _scores;

    public void Reset(int count)
    {
        int block = 2 * Vector<double>.Count;
        _paddedCount = (count + block - 1) / block * block;
        Buffers.Fill(ref _scores, _paddedCount, 0);
    }

    /// <summary>The first candidate with the highest positive score, or <see cref="None"/>.</summary>
    public int Best()
    {
        ReadOnlySpan<double> scores = _scores.AsSpan(0, _paddedCount);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(scores);
        Vector<double> even = default, odd = default;
        for (int k = 0; k + 1 < vectors.Length; k += 2)
        {
            even = Vector.MaxNative(vectors[k], even);
            odd = Vector.MaxNative(vectors[k + 1], odd);
        }

        double best = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            best = double.MaxNative(best, double.MaxNative(even[lane], odd[lane]));
        }

        // Equal positive numbers have equal bits, and the search for bits is vectorised.
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(scores);
        return best > 0 ? bits.IndexOf(BitConverter.DoubleToInt64Bits(best)) : None;
    }
}
