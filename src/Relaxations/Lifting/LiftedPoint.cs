using Bilinear.Solvers.Simplex;

namespace Bilinear.Relaxations.Lifting;

/// <summary>A relaxation's solution, with a value for every column, and the box that a cut must hold on.</summary>
internal readonly ref struct LiftedPoint(LiftedSpace space, Box box, ReadOnlySpan<double> values)
{
    public LiftedSpace Space { get; } = space;

    public Box Box { get; } = box;

    public ReadOnlySpan<double> Values { get; } = values;

    /// <summary>
    /// The linear program of which the point is the solved vertex, if there is one. Its rows hold on the box.
    /// </summary>
    public DualSimplex? Simplex { get; init; }

    /// <summary>By how much a product's column exceeds the product of its factors.</summary>
    public double Residual(int column) => Values[column] - Space.ValueAt(column, Values);
}
