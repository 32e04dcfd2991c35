namespace Bilinear.Bench.FampaLee;

/// <summary>Table 3: extdisj cuts under a time limit, on the problems with a fully dense A.</summary>
internal static class LongRunTable
{
    /// <summary>
    /// Runs each problem until the time is up, or until it is the given percentage points past the published share.
    /// </summary>
    public static void Run(Instance[] instances, TimeSpan limit, double margin) => Table.Print(
        $"Table 3: extdisj cuts for at most {limit.TotalSeconds} s (the paper: 3600 s)",
        instances.Where(instance => instance.Density == 100).GroupBy(instance => instance.Size)
            .SelectMany(size => size.ToLookup(_ => size.Key, instance => Run(instance, limit, margin))),
        new Column<Outcome>(
            "Closed %", size => Table.Beside(size.Average(one => one.Closed), Published.ClosedInAnHour(size.Key))),
        new("Cuts", size =>
            Table.Beside(size.Average(one => one.History[^1].CutCount), Published.CutsInAnHour(size.Key), "0")),
        new("Seconds", size => $"{size.Average(one => one.Seconds):0.0}"),
        new("Seconds to the published share", TimeToMatch));

    private static Outcome Run(Instance instance, TimeSpan limit, double margin)
    {
        Model model = instance.Load();
        List<BoundRound> history = [];
        var outcome = new Outcome(history, instance.Best(model));
        using var stop = new CancellationTokenSource();
        var options = new BoundOptions
        {
            Relaxation = "bmc",
            Cuts = ["extdisj"],
            TimeLimit = limit,
            Progress = round =>
            {
                history.Add(round);
                if (outcome.Closed >= Published.ClosedInAnHour(instance.Size) + margin)
                {
                    stop.Cancel();
                }
            },
        };
        Solver.Bound(model, options, stop.Token);
        return outcome;
    }

    /// <summary>The least time limit under which the mean share would have been the published one.</summary>
    private static string TimeToMatch(IGrouping<Size, Outcome> size) => size
        .SelectMany(one => one.History).Select(round => round.Elapsed).Order()
        .Where(time => size.Average(one => one.ClosedAt(one.RoundAt(time))) >= Published.ClosedInAnHour(size.Key))
        .Select(time => $"{time.TotalSeconds:0.0}")
        .FirstOrDefault("not reached");
}
