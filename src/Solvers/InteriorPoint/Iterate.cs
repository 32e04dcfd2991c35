namespace Bilinear.Solvers.InteriorPoint;

/// <summary>A primal-dual point, or a direction from one.</summary>
internal sealed class Iterate(StandardForm form)
{
    /// <summary>The variables x, and then w = -y for each row.</summary>
    public double[] Unknowns { get; } = new double[form.Order];

    /// <summary>The slack t of each side, which is the distance to its bound once the point is feasible.</summary>
    public double[] Slacks { get; } = new double[form.Sides.Length];

    /// <summary>The multiplier z of each side.</summary>
    public double[] Multipliers { get; } = new double[form.Sides.Length];
}
