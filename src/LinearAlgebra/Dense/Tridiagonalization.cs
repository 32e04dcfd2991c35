using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Reduces a symmetric matrix to A = Scale·NormScale·Q·T·Q', with T tridiagonal and of norm below 1.</summary>
/// <remarks>
/// Rows are eliminated from the last up. A reflector v changes the rest to A - v·w' - w·v', and the next one, u, needs
/// the product of that with u: one pass does both. The lower triangle is held as four by four tiles in the order
/// of that pass, with the diagonal tiles in full. Entries of finished rows stay in their tiles, where u is zero.
/// </remarks>
internal sealed unsafe class Tridiagonalization
{
    private const int Side = Simd.Width;

    private readonly AlignedBuffer<Vector256<double>> _tiles = new();
    private readonly AlignedBuffer<Vector256<double>> _work = new();
    private readonly AlignedBuffer<double> _diagonal = new();
    private readonly AlignedBuffer<double> _coupling = new();

    public Reflectors Reflectors { get; } = new();

    /// <summary>The power of two that brought the entries of A near 1, so that no square overflows.</summary>
    public double Scale { get; private set; }

    public bool IsZero { get; private set; }

    public Span<double> Diagonal => _diagonal.Span;

    /// <summary>Entry i is T[i - 1, i]. The first and the last, which lie outside T, are zero.</summary>
    public Span<double> Coupling => _coupling.Span;

    /// <summary>The further power of two that brought the norm of T below 1.</summary>
    public double NormScale { get; private set; }

    /// <summary>Reads the lower triangle. False if it is not finite or the budget ran out.</summary>
    public bool Reduce(DenseMatrix symmetric, Budget? budget)
    {
        int order = symmetric.SquareOrder();
        Span<double> entries = LoadTiles(symmetric);
        double largest = VectorKernels.MaxAbs(entries);
        if (!double.IsFinite(largest))
        {
            return false;
        }

        IsZero = largest == 0;
        Scale = VectorKernels.PowerOfTwoBelow(largest);
        VectorKernels.Scale(1 / Scale, entries);
        _diagonal.Resize(order);
        _coupling.Resize(order + 1).Clear();
        Reflectors.Reset(Math.Max(order - 1, 0), Math.Max(order - 1, 0));
        if (order > 0 && !EliminateRows(order, budget))
        {
            return false;
        }

        NormScale = 2 * VectorKernels.PowerOfTwoBelow(LargestRowSum());
        VectorKernels.Scale(1 / NormScale, Diagonal);
        VectorKernels.Scale(1 / NormScale, Coupling);
        return true;
    }

    // The position of a row's first vector; its later ones follow a tile apart.
    private static int RowStart(int row) => Side / 2 * (row >> 2) * ((row >> 2) + 1) + (row & 3);

    private Span<double> LoadTiles(DenseMatrix symmetric)
    {
        int order = symmetric.RowCount, padded = Simd.VectorCount(order) * Side;
        Span<Vector256<double>> tiles = _tiles.Resize(RowStart(padded));
        tiles[RowStart(Math.Max(padded - Side, 0))..].Clear();
        fixed (Vector256<double>* start = tiles)
        fixed (double* values = symmetric.Values)
        {
            for (int i = 0; i < order; i++)
            {
                double* row = values + (nint)i * order;
                Vector256<double>* target = start + RowStart(i);
                int corner = i & -Side, lane = i - corner;
                for (int j = 0; j < corner; j += Side, target += Side)
                {
                    *target = Vector256.Load(row + j);
                }

                var diagonalTile = (double*)(target - lane);
                for (int j = 0; j <= lane; j++)
                {
                    diagonalTile[lane * Side + j] = diagonalTile[j * Side + lane] = row[corner + j];
                }
            }
        }

        return MemoryMarshal.Cast<Vector256<double>, double>(tiles);
    }

    private bool EliminateRows(int order, Budget? budget)
    {
        int stride = Simd.VectorCount(order);
        Span<double> diagonal = Diagonal, coupling = Coupling;
        _work.Resize(2 * stride).Clear();
        fixed (Vector256<double>* tiles = _tiles.Span, work = _work.Span)
        {
            // The reflectors' storage is pinned. There is no update before the first, so v = w = 0.
            Vector256<double>* v = work, w = work, product = work + stride;
            for (int row = order - 1, index = 0; row > 0; row--, index++)
            {
                var u = (Vector256<double>*)Unsafe.AsPointer(ref Reflectors.Vector(index)[0]);
                diagonal[row] = UpdateRow(tiles, row, v, w, u);
                coupling[row] = Reflectors.Build(index);
                int vectors = Simd.VectorCount(row);
                UpdateAndMultiply(tiles, vectors, v, w, u, product);
                FormUpdate(vectors, Reflectors.Weight(index), u, product, w);
                v = u;
                if (!budget.Allows(2L * row * (row + 4 * Side)))
                {
                    return false;
                }
            }

            diagonal[0] = UpdateRow(tiles, 0, v, w, product);
        }

        return true;
    }

    // Writes a row of A - v·w' - w·v' and returns its diagonal entry.
    private static double UpdateRow(
        Vector256<double>* tiles, int row, Vector256<double>* v, Vector256<double>* w, Vector256<double>* destination)
    {
        var factors = new RowFactors((double*)v + row, (double*)w + row);
        tiles += RowStart(row);
        for (nint j = 0; j <= row >> 2; j++, tiles += Side)
        {
            destination[j] = factors.Update(*tiles, v[j], w[j]);
        }

        return ((double*)destination)[row];
    }

    // A -= v·w' + w·v', then product = A·u. A tile off the diagonal also stands for its mirror image.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void UpdateAndMultiply(
        Vector256<double>* tile,
        nint vectors,
        Vector256<double>* v,
        Vector256<double>* w,
        Vector256<double>* u,
        Vector256<double>* product)
    {
        for (nint i = 0; i < vectors; i++)
        {
            double* vi = (double*)(v + i), wi = (double*)(w + i), ui = (double*)(u + i);
            RowFactors row0 = new(vi, wi), row1 = new(vi + 1, wi + 1), row2 = new(vi + 2, wi + 2);
            Vector256<double> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (nint j = 0; ; j++)
            {
                Vector256<double> vj = v[j], wj = w[j];
                var a0 = tile[0] = row0.Update(tile[0], vj, wj);
                var a1 = tile[1] = row1.Update(tile[1], vj, wj);
                var a2 = tile[2] = row2.Update(tile[2], vj, wj);
                var a3 = tile[3] = new RowFactors(vi + 3, wi + 3).Update(tile[3], vj, wj);
                tile += Side;
                var uj = u[j];
                sum0 = Simd.MultiplyAdd(a0, uj, sum0);
                sum1 = Simd.MultiplyAdd(a1, uj, sum1);
                sum2 = Simd.MultiplyAdd(a2, uj, sum2);
                sum3 = Simd.MultiplyAdd(a3, uj, sum3);
                if (j == i)
                {
                    break;
                }

                var mirrored = Simd.MultiplyAdd(a0, Vector256.Create(ui[0]), product[j]);
                mirrored = Simd.MultiplyAdd(a1, Vector256.Create(ui[1]), mirrored);
                mirrored = Simd.MultiplyAdd(a2, Vector256.Create(ui[2]), mirrored);
                product[j] = Simd.MultiplyAdd(a3, Vector256.Create(ui[3]), mirrored);
            }

            product[i] = Simd.Sums(sum0, sum1, sum2, sum3);
        }
    }

    // H·A·H = A - u·w' - w·u' for w = weight·(p - (weight/2)·(u'p)·u), where p = A·u.
    private static void FormUpdate(
        nint vectors, double weight, Vector256<double>* u, Vector256<double>* product, Vector256<double>* w)
    {
        Vector256<double> even = default, odd = default;
        for (nint j = 0; j < vectors; j++)
        {
            (even, odd) = (odd, Simd.MultiplyAdd(u[j], product[j], even));
        }

        var along = Vector256.Create(0.5 * weight * weight * Vector256.Sum(even + odd));
        var weights = Vector256.Create(weight);
        for (nint j = 0; j < vectors; j++)
        {
            w[j] = Simd.MultiplySubtract(along, u[j], weights * product[j]);
        }
    }

    private double LargestRowSum()
    {
        ReadOnlySpan<double> diagonal = Diagonal, coupling = Coupling;
        double largest = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            double sum = Math.Abs(coupling[i]) + Math.Abs(diagonal[i]) + Math.Abs(coupling[i + 1]);
            largest = double.MaxNative(largest, sum);
        }

        return largest;
    }

    /// <summary>A row's own entries of v and w, in every lane.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct RowFactors(double* v, double* w)
    {
        private readonly Vector256<double> _v = Vector256.Create(*v);
        private readonly Vector256<double> _w = Vector256.Create(*w);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Update(Vector256<double> entries, Vector256<double> vj, Vector256<double> wj) =>
            Simd.MultiplySubtract(_w, vj, Simd.MultiplySubtract(_v, wj, entries));
    }
}
