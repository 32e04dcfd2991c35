namespace Bilinear.Solvers.InteriorPoint;

internal enum InteriorPointStatus
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>The iterates stopped improving before they met the tolerances. They may still be close.</summary>
    Stalled,

    /// <summary>The budget ran out.</summary>
    Stopped,
}

/// <summary>The outcome of a solve, with its best iterate whatever the status.</summary>
/// <param name="Status">Why the solve ended.</param>
/// <param name="Values">A point within its bounds. It meets the rows if the status is Optimal or Unbounded.</param>
/// <param name="Duals">y, with reduced gradient ∇f(x) - A'y, and y ≥ 0 on a row at its lower side.</param>
/// <param name="Ray">
/// If Infeasible, a y with Σ y·side + min over the box of (-A'y)'x &gt; 0, or zeros if two bounds cross.
/// If Unbounded, a direction of endless descent. Otherwise empty.
/// </param>
/// <param name="Iterations">How many steps were taken.</param>
internal sealed record InteriorPointResult(
    InteriorPointStatus Status, double[] Values, double[] Duals, double[] Ray, int Iterations);
