using System.Numerics;

namespace Bilinear.Tests.Support;

/// <summary>Sums and products of doubles without rounding, as Mantissa · 2^Exponent.</summary>
internal readonly record struct Exact(BigInteger Mantissa, int Exponent)
{
    private const int MantissaBits = 53;

    public int Sign => Mantissa.Sign;

    public static implicit operator Exact(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - MantissaBits;
        return new Exact(new BigInteger(Math.ScaleB(value, -exponent)), exponent);
    }

    public static Exact operator *(Exact left, Exact right) =>
        new(left.Mantissa * right.Mantissa, left.Exponent + right.Exponent);

    public static Exact operator +(Exact left, Exact right)
    {
        int exponent = Math.Min(left.Exponent, right.Exponent);
        return new(
            (left.Mantissa << (left.Exponent - exponent)) + (right.Mantissa << (right.Exponent - exponent)), exponent);
    }

    public bool IsAtLeast(double bound) => double.IsFinite(bound) ? (this + -bound).Sign >= 0 : bound < 0;

    public bool IsAtMost(double bound) => double.IsFinite(bound) ? (this + -bound).Sign <= 0 : bound > 0;
}
