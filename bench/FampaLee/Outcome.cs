namespace Bilinear.Bench.FampaLee;

/// <summary>The rounds of one method on one problem, and the best objective known for it.</summary>
internal sealed record Outcome(IReadOnlyList<BoundRound> History, double Best)
{
    public double Seconds => History[^1].Elapsed.TotalSeconds;

    /// <summary>The final gap, as a percentage of the best objective.</summary>
    public double Gap => 100 * (Best - History[^1].Bound!.Value) / Math.Abs(Best);

    /// <summary>The percentage of the first gap that the cuts closed.</summary>
    public double Closed => ClosedAt(History[^1]);

    public static Outcome Of(Model model, double best, string relaxation, string[] cuts, int? maxCuts = null)
    {
        var options = new BoundOptions { Relaxation = relaxation, Cuts = cuts, MaxCuts = maxCuts };
        return new Outcome(Solver.Bound(model, options).History, best);
    }

    public double ClosedAt(BoundRound round) =>
        100 * (round.Bound - History[0].Bound)!.Value / (Best - History[0].Bound!.Value);

    /// <summary>The last round that had ended at a time, or the first.</summary>
    public BoundRound RoundAt(TimeSpan time) => History.LastOrDefault(round => round.Elapsed <= time, History[0]);
}
