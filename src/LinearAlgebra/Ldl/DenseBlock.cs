using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>The dense trailing block of a sparse LDL', stored by columns and factored four columns at a time.</summary>
/// <remarks>Entries above the diagonal and in the padding are written to, but never reach a result.</remarks>
internal sealed class DenseBlock(int order)
{
    private const int PanelWidth = 4;

    /// <summary>How many earlier columns one pass reads, so that its cache lines and pages stay at hand.</summary>
    private const int PassDepth = 32;

    private readonly int _stride = Stride(order);
    private readonly double[] _entries = new double[Stride(order) * (order + PanelWidth)];
    private readonly double[] _weights = new double[PanelWidth * PassDepth];

    private static int TileHeight => 2 * Vector<double>.Count;

    public Span<double> Column(int column) => _entries.AsSpan(column * _stride, order);

    public void Clear() => Array.Clear(_entries);

    /// <summary>Overwrites the lower triangle with L. Returns false if the budget ran out.</summary>
    public bool Factor(Pivots pivots, int firstStep, Budget budget)
    {
        ReadOnlySpan<double> diagonal = pivots.Values.AsSpan(firstStep);
        for (int panel = 0; panel < order; panel += PanelWidth)
        {
            for (int first = 0; first < panel; first += PassDepth)
            {
                UpdatePanel(panel, first, Math.Min(PassDepth, panel - first), diagonal);
            }

            for (int j = panel; j < Math.Min(order, panel + PanelWidth); j++)
            {
                Span<double> column = Column(j)[j..];
                for (int k = panel; k < j; k++)
                {
                    VectorKernels.AddScaled(-Column(k)[j] * diagonal[k], Column(k)[j..], column);
                }

                VectorKernels.Scale(1 / pivots.Accept(firstStep + j, column[0]), column);
            }

            budget.Spend((long)(order - panel) * (panel + 16) / 3);
            if (budget.IsExhausted)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Overwrites the vector with the solution of L D L' x = vector.</summary>
    public void Solve(ReadOnlySpan<double> diagonal, Span<double> vector)
    {
        for (int j = 0; j < order; j++)
        {
            VectorKernels.AddScaled(-vector[j], Column(j)[(j + 1)..], vector[(j + 1)..]);
        }

        for (int j = order - 1; j >= 0; j--)
        {
            vector[j] = vector[j] / diagonal[j] - VectorKernels.Dot(Column(j)[(j + 1)..], vector[(j + 1)..]);
        }
    }

    /// <summary>An odd number of tiles, so that the columns fall in different cache sets.</summary>
    private static int Stride(int order) => (order / TileHeight + 1 | 1) * TileHeight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        Vector<double> top, Vector<double> bottom, double weight, ref Vector<double> topSum, ref Vector<double> bottomSum)
    {
        var weights = new Vector<double>(weight);
        topSum = Vector.MultiplyAddEstimate(top, weights, topSum);
        bottomSum = Vector.MultiplyAddEstimate(bottom, weights, bottomSum);
    }

    /// <summary>Subtracts L[i, k] · D[k] · L[j, k] from the panel's columns j, for a range of columns k.</summary>
    private void UpdatePanel(int panel, int first, int depth, ReadOnlySpan<double> diagonal)
    {
        for (int k = 0; k < depth; k++)
        {
            for (int j = 0; j < PanelWidth; j++)
            {
                _weights[k * PanelWidth + j] = _entries[(first + k) * _stride + panel + j] * diagonal[first + k];
            }
        }

        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(_entries.AsSpan());
        int stride = _stride / Vector<double>.Count;
        for (int tile = panel / TileHeight * 2; tile * Vector<double>.Count < order; tile += 2)
        {
            Vector<double> top0 = default, top1 = default, top2 = default, top3 = default;
            Vector<double> bottom0 = default, bottom1 = default, bottom2 = default, bottom3 = default;
            ref Vector<double> source = ref vectors[first * stride + tile];
            ref double weight = ref _weights[0];
            for (int k = 0; k < depth; k++)
            {
                Vector<double> top = source, bottom = Unsafe.Add(ref source, 1);
                Accumulate(top, bottom, weight, ref top0, ref bottom0);
                Accumulate(top, bottom, Unsafe.Add(ref weight, 1), ref top1, ref bottom1);
                Accumulate(top, bottom, Unsafe.Add(ref weight, 2), ref top2, ref bottom2);
                Accumulate(top, bottom, Unsafe.Add(ref weight, 3), ref top3, ref bottom3);
                source = ref Unsafe.Add(ref source, stride);
                weight = ref Unsafe.Add(ref weight, PanelWidth);
            }

            Span<Vector<double>> target = vectors[(panel * stride + tile)..];
            target[0] -= top0;
            target[1] -= bottom0;
            target[stride] -= top1;
            target[stride + 1] -= bottom1;
            target[2 * stride] -= top2;
            target[2 * stride + 1] -= bottom2;
            target[3 * stride] -= top3;
            target[3 * stride + 1] -= bottom3;
        }
    }
}
