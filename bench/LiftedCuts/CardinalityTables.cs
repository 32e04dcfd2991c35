namespace Bilinear.Bench.LiftedCuts;

/// <summary>Tables 1 and 2: the excluded-ball cuts beside the S-lemma and the mixed-integer solvers.</summary>
internal static class CardinalityTables
{
    private const int Rounds = 10;

    /// <summary>The cuts' time is taken when their bound is this share of the S-lemma bound.</summary>
    private const double Close = 0.995;

    /// <summary>The peer gets this many times as long as the cuts took.</summary>
    private const double PeerFactor = 100;

    private const double MostPeerSeconds = 60;

    public static void Print(int table, Settings settings)
    {
        Markdown.Heading(
            $"Table {table}: the centre is {(table == 1 ? "e / d" : "0")}. Published figures are in brackets.",
            "d", "K", "θ", "LFO", "S-lemma", "LFO s", "Optimum", "Our bound", "Our point", "Status", "s",
            "Peer's bound", "Peer s");
        foreach (CardinalityRow row in (table == 1 ? Published.Table1 : Published.Table2)
            .Where(row => settings.Takes(row.D)))
        {
            var instance = CardinalityInstance.Create(row, isCentred: table == 1);
            instance.Bound(2);
            (Round[] rounds, double sLemma) = instance.Bound(Rounds);
            double seconds = rounds.Until(Close * sLemma, int.MaxValue).Seconds;

            string file = Path.Combine(settings.Folder, $"table{table}-{row.D}-{row.K}-{row.Theta}.lp");
            ModelFile.Write(instance.ToModel(), file);
            SolveResult result =
                Solver.Solve(ModelFile.Read(file), new SolveOptions { TimeLimit = settings.TimeLimit });
            (double? peerBound, double? peerSeconds) = settings.Peer is []
                ? default
                : RunPeer(settings.Peer, file, seconds);
            Markdown.Row(
                $"{row.D} | {row.K} | {row.Theta} | {rounds[^1].Bound:G5} ({row.Lifted}) | {sLemma:G5} ({row.SLemma})",
                $"{seconds:0.0000} ({row.Seconds}) | {(table == 2 ? $"{instance.OptimumAtOrigin:G6}" : "")}",
                $"{result.Bound:G6} ({row.MixedBound}) | {result.Objective:G6} ({row.MixedPoint})",
                $"{result.Status} | {result.Elapsed.TotalSeconds:0.00} | {peerBound:G5} | {peerSeconds:0.00}");
        }
    }

    private static (double? Bound, double? Seconds) RunPeer(string[] command, string file, double ourSeconds)
    {
        double limit = Math.Min(MostPeerSeconds, PeerFactor * ourSeconds);
        Answer answer = Answer.Of([.. command, file, $"{limit}"]);
        return (answer.Bound, answer.Seconds);
    }
}
