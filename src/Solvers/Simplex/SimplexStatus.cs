namespace Bilinear.Solvers.Simplex;

/// <summary>How a solve of a linear program ended.</summary>
internal enum SimplexStatus
{
    Optimal,

    /// <summary>The Farkas ray shows that no point satisfies the rows, or some bounds cross.</summary>
    Infeasible,

    /// <summary>The values are feasible, and the cost falls without end along the primal ray.</summary>
    Unbounded,

    /// <summary>The duals show that the least cost is above the cutoff.</summary>
    Cutoff,
    IterationLimit,

    /// <summary>The budget ran out.</summary>
    Stopped,

    /// <summary>Rounding errors kept the method from an answer.</summary>
    Failed,
}
