namespace Bilinear;

/// <summary>The state of a solve at one moment. Values are in the model's own sense.</summary>
public class SolveProgress
{
    internal SolveProgress(Solution? solution, double? bound, long nodes, TimeSpan elapsed) =>
        (Solution, Bound, Nodes, Elapsed) = (solution, bound, nodes, elapsed);

    /// <summary>The best feasible point found, or null.</summary>
    public Solution? Solution { get; }

    /// <summary>The objective at the best point, or null.</summary>
    public double? Objective => Solution?.Objective;

    /// <summary>A value that no feasible point beats, or null if no finite one is proved.</summary>
    public double? Bound { get; }

    /// <summary>|objective - bound| / |objective|, or null if either is missing or the quotient is infinite.</summary>
    public double? Gap => (Objective, Bound) switch
    {
        (double objective, double bound) when objective == bound => 0,
        (double objective, double bound) when Math.Abs((objective - bound) / objective) is var gap
            && double.IsFinite(gap) => gap,
        _ => null,
    };

    /// <summary>The number of search nodes processed.</summary>
    public long Nodes { get; }

    /// <summary>The wall-clock time since the solve began.</summary>
    public TimeSpan Elapsed { get; }
}
