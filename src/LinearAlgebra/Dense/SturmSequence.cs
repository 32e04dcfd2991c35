using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Finds eigenvalues, eight at a time, of a tridiagonal matrix T of norm below 1.</summary>
/// <remarks>
/// The leading minors of x·I - T obey p(i) = (x - d(i))·p(i - 1) - e(i)²·p(i - 2), and change sign once for each
/// eigenvalue above x. That count keeps a bracket round each eigenvalue. The bracket is halved until it holds no
/// other, and then closed by Newton's method on the last minor.
/// </remarks>
internal sealed class SturmSequence
{
    /// <summary>The width of a final bracket.</summary>
    public const double Resolution = 4 * VectorKernels.Epsilon;

    // With no e² below this, eight steps cannot make two successive minors underflow.
    private const double SmallestSquare = VectorKernels.Epsilon * VectorKernels.Epsilon / 16;
    private const int StepsBetweenRescalings = 8;

    // Newton steps go this far past the root, so that the last two close the bracket from both sides.
    private const double Overshoot = 0.3 * Resolution;

    // Later passes only halve, which is sure to end.
    private const int NewtonPasses = 64;

    private const int MultiplyAddsPerRow = 2 * Octet.Width;

    private readonly AlignedBuffer<(double Diagonal, double NegatedSquare)> _rows = new();

    public void Load(ReadOnlySpan<double> diagonal, ReadOnlySpan<double> coupling)
    {
        Span<(double, double)> rows = _rows.Resize(diagonal.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = (diagonal[i], -double.MaxNative(coupling[i] * coupling[i], SmallestSquare));
        }
    }

    public int CountAbove(double x)
    {
        Evaluate(x, out Octet above, out _);
        return (int)above[0];
    }

    /// <summary>Finds the largest eigenvalues, ascending. They are known to lie above the floor.</summary>
    /// <returns>False if the budget ran out.</returns>
    public bool FindLargest(double floor, Budget? budget, Span<double> destination)
    {
        int count = destination.Length;
        for (int first = 0; first < count; first += Octet.Width)
        {
            // Spare lanes repeat the largest eigenvalue.
            Octet ranks = count - first - Octet.Indices;
            Octet values = Find(Octet.Select(ranks < 1, 1, ranks), floor, count, out int passes);
            for (int k = first; k < Math.Min(first + Octet.Width, count); k++)
            {
                destination[k] = Math.Max(values[k - first], k > 0 ? destination[k - 1] : floor);
            }

            if (!budget.Allows((long)passes * MultiplyAddsPerRow * _rows.Span.Length))
            {
                return false;
            }
        }

        return true;
    }

    // The eigenvalue of rank 1 is the largest.
    private Octet Find(Octet ranks, double floor, int countAboveFloor, out int passes)
    {
        Octet lower = floor, upper = 1, aboveLower = countAboveFloor, aboveUpper = 0;
        Octet x = 0.5 * (lower + upper), lastMove = 1;
        for (passes = 1; ; passes++)
        {
            Evaluate(x, out Octet above, out Octet step);
            Octet tooHigh = above < ranks;
            lower = Octet.Select(tooHigh, lower, x);
            upper = Octet.Select(tooHigh, x, upper);
            aboveLower = Octet.Select(tooHigh, aboveLower, above);
            aboveUpper = Octet.Select(tooHigh, above, aboveUpper);
            Octet middle = 0.5 * (lower + upper);
            if ((upper - lower < Resolution).All)
            {
                return middle;
            }

            Octet newton = x - step + Octet.Select(tooHigh, -Overshoot, Overshoot);
            Octet isolated = aboveLower - aboveUpper < (passes < NewtonPasses ? 2 : 0);
            Octet converging = Octet.Abs(step) < 0.5 * lastMove + Resolution;
            Octet next = Octet.Select(isolated & converging & (newton > lower) & (newton < upper), newton, middle);
            lastMove = Octet.Abs(next - x);
            x = next;
        }
    }

    // The number of eigenvalues above x, and p/p' for the characteristic polynomial p.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Evaluate(in Octet x, out Octet above, out Octet newtonStep)
    {
        ReadOnlySpan<(double Diagonal, double NegatedSquare)> rows = _rows.Span;
        Octet minor = 1, lastMinor = default, slope = default, lastSlope = default;
        Vector256<long> lowChanges = default, highChanges = default;
        for (int i = 0; i < rows.Length; i++)
        {
            Octet square = rows[i].NegatedSquare;
            Octet minorTerm = square * lastMinor, slopeTerm = Octet.MultiplyAdd(square, lastSlope, minor);
            Octet shifted = x - rows[i].Diagonal;
            lastSlope = slope;
            slope = Octet.MultiplyAdd(shifted, slope, slopeTerm);
            lastMinor = minor;
            minor = Octet.MultiplyAdd(shifted, minor, minorTerm);
            lowChanges += (minor.Low ^ lastMinor.Low).AsInt64() >>> 63;
            highChanges += (minor.High ^ lastMinor.High).AsInt64() >>> 63;
            if ((i & (StepsBetweenRescalings - 1)) == StepsBetweenRescalings - 1)
            {
                Octet scale = Octet.InversePowerOfTwo(Octet.Abs(minor) + Octet.Abs(lastMinor));
                minor *= scale;
                lastMinor *= scale;
                slope *= scale;
                lastSlope *= scale;
            }
        }

        above = new(Vector256.ConvertToDouble(lowChanges), Vector256.ConvertToDouble(highChanges));
        newtonStep = minor / slope;
    }
}
