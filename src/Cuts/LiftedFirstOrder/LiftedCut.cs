using Bilinear.LinearAlgebra.Dense;

namespace Bilinear;

/// <summary>
/// The inequality ConvexWeight · q ≥ Slopes'x + ConcaveWeight · w + Constant, where q stands for x'Qx.
/// </summary>
public sealed class LiftedCut
{
    internal LiftedCut(double[] slopes, double constant) => (SlopeValues, Constant) = (slopes, constant);

    /// <summary>The coefficient of each x.</summary>
    public IReadOnlyList<double> Slopes => SlopeValues;

    /// <summary>The constant, which has been lowered to cover rounding errors.</summary>
    public double Constant { get; }

    /// <summary>
    /// One, except when a half-space is excluded: the strongest cut is then its facet, and this is zero.
    /// </summary>
    public double ConvexWeight { get; internal init; } = 1;

    /// <summary>The coefficient of the w ≤ x'Ax of a paraboloid cut. It is zero in the other cuts.</summary>
    public double ConcaveWeight { get; internal init; }

    internal double[] SlopeValues { get; }

    /// <summary>Slopes'x + Constant.</summary>
    /// <exception cref="ArgumentException">The point has the wrong length, or an entry is not finite.</exception>
    public double ValueAt(ReadOnlySpan<double> point)
    {
        Cuts.LiftedFirstOrder.Arguments.RequireVector(point, SlopeValues.Length, nameof(point));
        return VectorKernels.Dot(SlopeValues, point) + Constant;
    }
}
