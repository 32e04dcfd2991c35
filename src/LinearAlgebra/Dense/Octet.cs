using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Eight doubles in two registers: two chains of operations, each filling the other's waits.</summary>
/// <remarks>A comparison gives a mask, with every bit of a lane set where it holds.</remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Octet(Vector256<double> low, Vector256<double> high)
{
    public const int Width = 8;

    public readonly Vector256<double> Low = low;
    public readonly Vector256<double> High = high;

    public static Octet Indices => new(Vector256.Create(0.0, 1, 2, 3), Vector256.Create(4.0, 5, 6, 7));

    /// <summary>Whether a mask holds in every lane.</summary>
    public bool All => (Low & High).ExtractMostSignificantBits() == 0b1111;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lane(in Octet a, int lane) =>
        Unsafe.Add(ref Unsafe.As<Octet, double>(ref Unsafe.AsRef(in a)), lane & (Width - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Octet(double value)
    {
        var lanes = Vector256.Create(value);
        return new(lanes, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator +(Octet a, Octet b) => new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator -(Octet a, Octet b) => new(a.Low - b.Low, a.High - b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator *(Octet a, Octet b) => new(a.Low * b.Low, a.High * b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator /(Octet a, Octet b) => new(a.Low / b.Low, a.High / b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator &(Octet a, Octet b) => new(a.Low & b.Low, a.High & b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator |(Octet a, Octet b) => new(a.Low | b.Low, a.High | b.High);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator <(Octet a, Octet b) =>
        new(Vector256.LessThan(a.Low, b.Low), Vector256.LessThan(a.High, b.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet operator >(Octet a, Octet b) => b < a;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Abs(Octet a) => new(Vector256.Abs(a.Low), Vector256.Abs(a.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Sqrt(Octet a) => new(Vector256.Sqrt(a.Low), Vector256.Sqrt(a.High));

    /// <summary>The lesser, if neither is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Min(Octet a, Octet b) =>
        new(Vector256.MinNative(a.Low, b.Low), Vector256.MinNative(a.High, b.High));

    /// <summary>The greater, if neither is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Max(Octet a, Octet b) =>
        new(Vector256.MaxNative(a.Low, b.Low), Vector256.MaxNative(a.High, b.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Select(Octet mask, Octet whereSet, Octet elsewhere) => new(
        Vector256.ConditionalSelect(mask.Low, whereSet.Low, elsewhere.Low),
        Vector256.ConditionalSelect(mask.High, whereSet.High, elsewhere.High));

    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet MultiplyAdd(Octet a, Octet b, Octet c) =>
        new(Simd.MultiplyAdd(a.Low, b.Low, c.Low), Simd.MultiplyAdd(a.High, b.High, c.High));

    /// <summary>c - a·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet MultiplySubtract(Octet a, Octet b, Octet c) =>
        new(Simd.MultiplySubtract(a.Low, b.Low, c.Low), Simd.MultiplySubtract(a.High, b.High, c.High));

    /// <summary>The power of two that brings a positive number into [1, 2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet InversePowerOfTwo(Octet a)
    {
        var exponents = a & double.PositiveInfinity;
        var twiceTheBias = Vector256.Create(2046L << 52);
        return new(
            (twiceTheBias - exponents.Low.AsInt64()).AsDouble(), (twiceTheBias - exponents.High.AsInt64()).AsDouble());
    }
}
