using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Bilinear.Bench.Quadrilinear.Exact;

/// <summary>A fraction in lowest terms, with a positive denominator.</summary>
internal readonly partial record struct Rational : IComparable<Rational>
{
    public Rational(BigInteger numerator, BigInteger denominator)
    {
        BigInteger divisor = denominator.Sign * BigInteger.GreatestCommonDivisor(numerator, denominator);
        (Numerator, Denominator) = (numerator / divisor, denominator / divisor);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    public static implicit operator Rational(int value) => new(value, 1);

    public static Rational operator -(Rational value) => new(-value.Numerator, value.Denominator);

    public static Rational operator +(Rational left, Rational right) => new(
        left.Numerator * right.Denominator + right.Numerator * left.Denominator, left.Denominator * right.Denominator);

    public static Rational operator *(Rational left, Rational right) =>
        new(left.Numerator * right.Numerator, left.Denominator * right.Denominator);

    /// <summary>Reads -2, 0.25 or 1/3, and returns null for anything else.</summary>
    public static Rational? Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        string decimals = parts["decimals"].Value, divisor = parts["divisor"].Value;
        return new Rational(
            BigInteger.Parse(parts["whole"].Value + decimals, CultureInfo.InvariantCulture),
            divisor == ""
                ? BigInteger.Pow(10, decimals.Length)
                : BigInteger.Parse(divisor, CultureInfo.InvariantCulture));
    }

    /// <summary>A positive whole multiple of the vector (1, point).</summary>
    public static BigInteger[] Homogeneous(IReadOnlyList<Rational> point)
    {
        BigInteger scale = point.Aggregate(BigInteger.One, (multiple, entry) =>
            multiple * entry.Denominator / BigInteger.GreatestCommonDivisor(multiple, entry.Denominator));
        return [scale, .. point.Select(entry => scale / entry.Denominator * entry.Numerator)];
    }

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public double ToDouble()
    {
        const int KeptBits = 64;
        int shift = (int)Math.Max(0, KeptBits + Denominator.GetBitLength() - Numerator.GetBitLength());
        return Math.ScaleB((double)((Numerator << shift) / Denominator), -shift);
    }

    public override string ToString() => Denominator.IsOne ? $"{Numerator}" : $"{Numerator}/{Denominator}";

    [GeneratedRegex(@"^(?<whole>[+-]?[0-9]{1,15})(\.(?<decimals>[0-9]{1,15})|/(?<divisor>[1-9][0-9]{0,14}))?\z")]
    private static partial Regex Syntax();
}
