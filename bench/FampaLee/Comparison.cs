using System.Globalization;

namespace Bilinear.Bench.FampaLee;

/// <summary>The four methods of Tables 1 and 2.</summary>
internal enum Method
{
    Smc,
    Bmc,
    Disj,
    ExtDisj,
}

/// <summary>The gap in percent, and then the processor time, of each method on one problem.</summary>
internal sealed record Comparison(Instance Instance, double[] Figures)
{
    public (double Gap, double Seconds) this[Method method] => (Figures[2 * (int)method], Figures[2 * (int)method + 1]);

    /// <summary>Reads the problem's line of the journal, or else runs the methods and adds that line.</summary>
    public static Comparison Of(Instance instance, string? journal)
    {
        IEnumerable<string[]> lines =
            File.Exists(journal) ? File.ReadLines(journal).Select(line => line.Split(',')) : [];
        if (lines.FirstOrDefault(fields => fields[0] == instance.Name) is { } kept)
        {
            return new Comparison(
                instance, Array.ConvertAll(kept[1..], field => double.Parse(field, CultureInfo.InvariantCulture)));
        }

        Console.Error.WriteLine(instance.Name);
        Model model = instance.Load();
        double best = instance.Best(model);
        double[] figures = [.. Enum.GetValues<Method>().SelectMany(method => Measure(model, best, method))];
        if (journal is not null)
        {
            File.AppendAllLines(journal, [$"{instance.Name},{string.Join(',', figures)}"]);
        }

        return new Comparison(instance, figures);
    }

    private static double[] Measure(Model model, double best, Method method)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        string[] cuts = method switch { Method.Disj => ["disj"], Method.ExtDisj => ["extdisj"], _ => [] };
        var outcome = Outcome.Of(model, best, method == Method.Smc ? "smc" : "bmc", cuts);
        return [outcome.Gap, (Environment.CpuUsage.TotalTime - start).TotalSeconds];
    }
}
