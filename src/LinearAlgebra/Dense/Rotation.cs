using System.Runtime.CompilerServices;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>A plane rotation, which takes (x, y) to (Cosine·x + Sine·y, Cosine·y - Sine·x).</summary>
internal readonly record struct Rotation(double Cosine, double Sine)
{
    private const double SmallestSafeSumOfSquares = 1e-280;

    /// <summary>The rotation that takes (x, y), which is not huge, to (length, 0).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation Zeroing(double x, double y, out double length)
    {
        double squares = x * x + y * y;
        if (squares < SmallestSafeSumOfSquares)
        {
            length = x;
            return new(1, 0);
        }

        // The root and the division run side by side.
        double inverse = 1 / squares;
        length = Math.Sqrt(squares);
        return new(x * inverse * length, y * inverse * length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y) Apply(double x, double y) => (Cosine * x + Sine * y, Cosine * y - Sine * x);
}
