using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>A product Q = H(0)·H(1)··· of Householder reflectors H = I - weight·u·u', ever shorter by one.</summary>
/// <remarks>Each acts on the leading entries of a vector, so every u starts aligned and is padded with zeros.</remarks>
internal sealed unsafe class Reflectors
{
    // Matrices are scaled to entries near 1, so a vector this small is far below their rounding errors.
    private const double NegligibleSquares = 1e-40;

    private readonly AlignedBuffer<Vector256<double>> _vectors = new();
    private readonly AlignedBuffer<double> _weights = new();
    private readonly AlignedBuffer<Octet> _panel = new();
    private int _longest;
    private int _stride;

    /// <summary>Makes room for the reflectors, the first of which has the given length.</summary>
    public void Reset(int count, int longest)
    {
        (_longest, _stride) = (longest, Simd.VectorCount(longest + 1));
        _vectors.Resize(checked(count * _stride));
        _weights.Resize(count);
    }

    public double Weight(int index) => _weights.Span[index];

    /// <summary>The storage of a reflector's u. It has room for at least one entry more than u has.</summary>
    public Span<Vector256<double>> Vector(int index) => _vectors.Span.Slice(index * _stride, _stride);

    public Span<double> Entries(int index) => MemoryMarshal.Cast<Vector256<double>, double>(Vector(index));

    /// <summary>Turns the x in <see cref="Vector"/> into the u that reflects x onto its last axis.</summary>
    /// <returns>The last entry of H·x.</returns>
    public double Build(int index)
    {
        int last = _longest - index - 1, tail = last >> 2;
        Span<Vector256<double>> u = Vector(index);
        var lanes = Vector256.Create(0L, 1, 2, 3);
        var lastLane = Vector256.Create((long)(last & 3));
        var leading = u[tail] & Vector256.LessThan(lanes, lastLane).AsDouble();
        Vector256<double> even = default, odd = leading * leading;
        foreach (var entries in u[..tail])
        {
            (even, odd) = (odd, Simd.MultiplyAdd(entries, entries, even));
        }

        double squares = Vector256.Sum(even + odd), pivot = Entries(index)[last];
        double norm = Math.CopySign(Math.Sqrt(squares + pivot * pivot), pivot);
        u[(last + 1) >> 2] = default;
        u[tail] = leading | (Vector256.Create(pivot + norm) & Vector256.Equals(lanes, lastLane).AsDouble());
        bool reflects = squares > NegligibleSquares;
        _weights.Span[index] = reflects ? 1 / (norm * (pivot + norm)) : 0;
        return reflects ? -norm : pivot;
    }

    /// <summary>Replaces each row x by Q·x. False if the budget ran out.</summary>
    public bool Apply(DenseMatrix rows, Budget? budget)
    {
        Span<Octet> panel = _panel.Resize(rows.ColumnCount);
        for (int first = 0; first < rows.RowCount && !_weights.Span.IsEmpty; first += Octet.Width)
        {
            MatrixView block = rows.View.Block(first, 0, Octet.Width);
            Panel.Gather(block, panel);
            Apply(panel[.._longest]);
            Panel.Scatter(panel, block);
            if (!budget.Allows((long)Octet.Width * _longest * _weights.Span.Length))
            {
                return false;
            }
        }

        return true;
    }

    // One pass over the panel both applies a reflector and forms the products u'x of the next.
    private void Apply(Span<Octet> panel)
    {
        ReadOnlySpan<double> weights = _weights.Span;
        fixed (Octet* x = panel)
        fixed (Vector256<double>* vectors = _vectors.Span)
        {
            var u = (double*)(vectors + (weights.Length - 1) * _stride);
            Octet step = default;
            double* applied = u;
            for (int index = weights.Length - 1; index >= 0; index--, u -= _stride * Simd.Width)
            {
                step = ReflectAndMultiply(x, _longest - index, applied, step, u) * weights[index];
                applied = u;
            }

            ReflectAndMultiply(x, _longest, applied, step, applied);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octet ReflectAndMultiply(Octet* x, nint length, double* u, Octet step, double* next)
    {
        Octet even = default, odd = default;
        Octet* end = x + length - 1;
        for (; x < end; x += 2, u += 2, next += 2)
        {
            Octet first = Octet.MultiplySubtract(u[0], step, x[0]), second = Octet.MultiplySubtract(u[1], step, x[1]);
            x[0] = first;
            x[1] = second;
            even = Octet.MultiplyAdd(next[0], first, even);
            odd = Octet.MultiplyAdd(next[1], second, odd);
        }

        if (x == end)
        {
            Octet last = Octet.MultiplySubtract(*u, step, *x);
            *x = last;
            even = Octet.MultiplyAdd(*next, last, even);
        }

        return even + odd;
    }
}
