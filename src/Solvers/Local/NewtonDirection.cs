namespace Bilinear.Solvers.Local;

/// <summary>A change to each part of a barrier problem's iterate.</summary>
internal sealed class NewtonDirection(BarrierProblem problem)
{
    public double[] Values { get; } = new double[problem.Point.Values.Length];

    public double[] Slacks { get; } = new double[problem.Point.Slacks.Length];

    public double[] SideMultipliers { get; } = new double[problem.SideMultipliers.Length];

    public double[] RowMultipliers { get; } = new double[problem.RowMultipliers.Length];

    /// <summary>The derivative of the merit along the direction.</summary>
    public double Slope { get; set; }
}
