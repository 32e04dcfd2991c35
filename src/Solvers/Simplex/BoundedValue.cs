using System.Runtime.CompilerServices;

namespace Bilinear.Solvers.Simplex;

/// <summary>The scaled value of a variable, with the bounds that the iterations hold it to.</summary>
internal struct BoundedValue
{
    public double Value;
    public double Lower;
    public double Upper;
    public double Tolerance;

    public readonly double Range => Upper - Lower;

    /// <summary>The distance outside the bounds, negative inside them.</summary>
    public readonly double Violation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => double.MaxNative(Lower - Value, Value - Upper);
    }
}
