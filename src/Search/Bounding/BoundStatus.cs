namespace Bilinear;

/// <summary>Why <see cref="Solver.Bound"/> ended.</summary>
public enum BoundStatus
{
    /// <summary>No further cut was found, or none was asked for.</summary>
    Finished,

    /// <summary>The relaxation proves that the model has no feasible point.</summary>
    Infeasible,

    /// <summary>The allowed number of cuts was added.</summary>
    CutLimit,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>The call was cancelled.</summary>
    Interrupted,
}
