using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Finds eigenvectors, eight at a time, of a tridiagonal matrix T of norm below 1.</summary>
/// <remarks>
/// T - λ·I is factored from the top and from the bottom. Joined at row r, the two give the z with z(r) = 1 and
/// (T - λ·I)·z = γ(r)·e(r), and the least |γ| marks the best z. Every residual is checked. Two vectors overlap by at
/// most their residuals over the gap between their eigenvalues, so only close ones need to be orthogonalised.
/// </remarks>
internal sealed class TwistedFactorization
{
    private const double SmallestPivot = VectorKernels.Epsilon * VectorKernels.Epsilon;
    private const double CloseGap = 1e-3;
    private const double ResidualTolerance = 4e-14;

    // A vector that overlaps its neighbours by more would lose accuracy when they are taken out of it.
    private const double LargestOverlap = 0.5;

    private const int MultiplyAddsPerEntry = 16;

    private readonly AlignedBuffer<Octet> _work = new();

    /// <summary>Writes a unit eigenvector for each of the ascending values to the rows of the destination.</summary>
    /// <returns>False if some eigenvalues are too close to tell their vectors apart, or the budget ran out.</returns>
    public bool TryFindVectors(
        Tridiagonalization matrix, ReadOnlySpan<double> values, Budget? budget, DenseMatrix destination)
    {
        int order = matrix.Diagonal.Length;
        Span<Octet> work = _work.Resize(3 * order + 1);
        Span<Octet> panel = work[..order];
        Span<double> shifts = MemoryMarshal.Cast<Octet, double>(work[^1..]);
        for (int first = 0; first < values.Length; first += Octet.Width)
        {
            int count = Math.Min(Octet.Width, values.Length - first);
            shifts.Fill(values[first]);
            values.Slice(first, count).CopyTo(shifts);
            Span<Octet> down = work.Slice(order, order), up = work.Slice(2 * order, order);
            Factor(matrix.Diagonal, matrix.Coupling, work[^1], down, up);
            Solve(BestTwist(matrix.Diagonal, matrix.Coupling, work[^1], down, up), down, up, panel);
            Panel.Scatter(panel, destination.View.Block(first, 0, count));
            for (int k = first; k < first + count; k++)
            {
                if (!TryOrthonormalize(values, k, budget, destination)
                    || !IsEigenvector(matrix.Diagonal, matrix.Coupling, values[k], destination.Row(k)))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Above the twist z(i) = -down(i)·z(i + 1), and below it z(i) = -up(i)·z(i - 1).
    private static void Factor(
        ReadOnlySpan<double> diagonal, ReadOnlySpan<double> coupling, Octet shift, Span<Octet> down, Span<Octet> up)
    {
        Octet fromAbove = default, fromBelow = default;
        for (int i = 0, j = diagonal.Length - 1; i < diagonal.Length; i++, j--)
        {
            fromAbove = coupling[i + 1] / Pivot(diagonal[i] - shift, coupling[i], fromAbove);
            fromBelow = coupling[j] / Pivot(diagonal[j] - shift, coupling[j + 1], fromBelow);
            down[i] = fromAbove;
            up[j] = fromBelow;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Octet Pivot(Octet entry, Octet coupling, Octet multiplier)
    {
        Octet pivot = Octet.MultiplySubtract(coupling, multiplier, entry);
        return Octet.Select(Octet.Abs(pivot) < SmallestPivot, SmallestPivot, pivot);
    }

    private static Octet BestTwist(
        ReadOnlySpan<double> diagonal, ReadOnlySpan<double> coupling, Octet shift, Span<Octet> down, Span<Octet> up)
    {
        Octet least = double.PositiveInfinity, best = default, row = default, fromAbove = default;
        for (int i = 0; i < diagonal.Length; i++, row += 1)
        {
            Octet gamma = Octet.MultiplySubtract(coupling[i], fromAbove, diagonal[i] - shift);
            gamma = Octet.Abs(i + 1 < up.Length ? Octet.MultiplySubtract(coupling[i + 1], up[i + 1], gamma) : gamma);
            Octet better = gamma < least;
            least = Octet.Select(better, gamma, least);
            best = Octet.Select(better, row, best);
            fromAbove = down[i];
        }

        return best;
    }

    private static void Solve(Octet twist, ReadOnlySpan<Octet> down, ReadOnlySpan<Octet> up, Span<Octet> z)
    {
        Octet entry = default, offset = z.Length - 1 - twist;
        for (int i = z.Length - 1; i >= 0; i--, offset -= 1)
        {
            entry = Octet.MultiplySubtract(down[i], entry, (Octet.Abs(offset) < 1) & 1);
            z[i] = entry;
        }

        for (int i = 0; i < z.Length; i++, twist -= 1)
        {
            entry = Octet.MultiplySubtract(up[i] & (twist < 0), entry, z[i]);
            z[i] = entry;
        }
    }

    private static bool TryOrthonormalize(ReadOnlySpan<double> values, int k, Budget? budget, DenseMatrix vectors)
    {
        Span<double> vector = vectors.Row(k);
        double overlap = 0;
        int neighbour = k - 1;
        for (; neighbour >= 0 && values[k] - values[neighbour] < CloseGap; neighbour--)
        {
            double component = VectorKernels.Dot(vectors.Row(neighbour), vector);
            VectorKernels.AddScaled(-component, vectors.Row(neighbour), vector);
            overlap += Math.Abs(component);
        }

        double norm = VectorKernels.Norm(vector);
        VectorKernels.Scale(1 / norm, vector);
        return overlap < LargestOverlap * norm
            && budget.Allows((2L * (k - neighbour) + MultiplyAddsPerEntry) * vector.Length);
    }

    private static bool IsEigenvector(
        ReadOnlySpan<double> diagonal, ReadOnlySpan<double> coupling, double value, ReadOnlySpan<double> z)
    {
        Vector256<double> sums = default, shift = Vector256.Create(value);
        int i = 1;
        for (; i + Simd.Width < z.Length; i += Simd.Width)
        {
            var residuals = (At(diagonal, i) - shift) * At(z, i)
                + At(coupling, i) * At(z, i - 1) + At(coupling, i + 1) * At(z, i + 1);
            sums = Simd.MultiplyAdd(residuals, residuals, sums);
        }

        double top = (diagonal[0] - value) * z[0] + (z.Length > 1 ? coupling[1] * z[1] : 0);
        double squares = Vector256.Sum(sums) + top * top;
        for (; i < z.Length; i++)
        {
            double below = i + 1 < z.Length ? coupling[i + 1] * z[i + 1] : 0;
            double residual = coupling[i] * z[i - 1] + (diagonal[i] - value) * z[i] + below;
            squares += residual * residual;
        }

        return squares < ResidualTolerance * ResidualTolerance;
    }

    private static Vector256<double> At(ReadOnlySpan<double> values, int index) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)index);
}
