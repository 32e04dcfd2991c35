namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>How many pivots were positive and how many negative. The others were zero or not finite.</summary>
internal readonly record struct Inertia(int Positive, int Negative);

/// <summary>The diagonal D of a factorisation, and the rule that replaces a pivot that cannot be used.</summary>
/// <param name="signs">The sign that each pivot must have, in pivot order; zero allows either.</param>
internal sealed class Pivots(sbyte[] signs)
{
    /// <summary>The least magnitude of a replacement, which suits a matrix with entries near one.</summary>
    private const double SmallestReplacement = 1e-7;

    private int _positive;
    private int _negative;

    public double[] Values { get; } = new double[signs.Length];

    /// <summary>The signs that the pivots had before any replacement.</summary>
    public Inertia Inertia => new(_positive, _negative);

    public void Reset() => (_positive, _negative) = (0, 0);

    /// <summary>Records the pivot of a step, and returns the value to divide by.</summary>
    public double Accept(int step, double pivot)
    {
        bool usable = double.IsNormal(pivot);
        _positive += usable && pivot > 0 ? 1 : 0;
        _negative += usable && pivot < 0 ? 1 : 0;
        if (!usable || signs[step] * pivot < 0)
        {
            // A wrong sign comes from cancellation, and its size shows how large the rounding error is.
            pivot = Math.CopySign(Math.Max(usable ? Math.Abs(pivot) : 0, SmallestReplacement), signs[step]);
        }

        return Values[step] = pivot;
    }
}
