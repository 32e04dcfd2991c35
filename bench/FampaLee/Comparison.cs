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

    public static Comparison Of(Instance instance)
    {
        Console.Error.WriteLine(instance.Name);
        Model model = instance.Load();
        double best = instance.Best(model);
        return new Comparison(
            instance, [.. Enum.GetValues<Method>().SelectMany(method => Measure(model, best, method))]);
    }

    private static double[] Measure(Model model, double best, Method method)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        string[] cuts = method switch { Method.Disj => ["disj"], Method.ExtDisj => ["extdisj"], _ => [] };
        var outcome = Outcome.Of(model, best, method == Method.Smc ? "smc" : "bmc", cuts);
        return [outcome.Gap, (Environment.CpuUsage.TotalTime - start).TotalSeconds];
    }
}
