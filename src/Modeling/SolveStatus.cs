namespace Bilinear;

/// <summary>How a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The bound proves that the point is optimal, within the gap asked for.</summary>
    Optimal,

    /// <summary>No point satisfies the model.</summary>
    Infeasible,

    /// <summary>The objective improves without end along a ray of feasible points.</summary>
    Unbounded,

    /// <summary>The time limit was reached.</summary>
    TimeLimit,

    /// <summary>The node limit was reached.</summary>
    NodeLimit,

    /// <summary>The memory limit was reached.</summary>
    MemoryLimit,

    /// <summary>The solve was cancelled.</summary>
    Interrupted,

    /// <summary>The search ended without a proof; <see cref="SolveResult.Reason"/> says why.</summary>
    Inconclusive,
}
