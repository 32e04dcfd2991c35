namespace Bilinear.Bench.FampaLee;

/// <summary>Tables 1 and 2, and Figures 1 and 2: the two relaxations, and B.Mc with 40 cuts of each kind.</summary>
internal static class GapTables
{
    public static void Run(Instance[] instances, string outputFolder)
    {
        Comparison[] comparisons = Array.ConvertAll(instances, Comparison.Of);
        IGrouping<Size, Comparison>[] sizes = [.. comparisons.GroupBy(comparison => comparison.Instance.Size)];
        Table.Print("Table 1: the relaxations", sizes, Gap(Method.Bmc), Gap(Method.Smc), Seconds(Method.Bmc),
            Seconds(Method.Smc));
        Table.Print(
            "Table 2: B.Mc with 40 cuts",
            sizes,
            Gap(Method.Disj), Gap(Method.ExtDisj), Closed(Method.Disj), Closed(Method.ExtDisj), Seconds(Method.Disj),
            Seconds(Method.ExtDisj));
        foreach (IGrouping<int, Comparison> order in comparisons.GroupBy(comparison => comparison.Instance.Size.N))
        {
            GapFigure.Draw(order).Save(Path.Combine(outputFolder, $"fampa-lee-n{order.Key}.svg"));
        }
    }

    public static string Label(Method method) =>
        method switch { Method.Smc => "S.Mc", Method.Bmc => "B.Mc", _ => $"{method}" };

    private static Column<Comparison> Gap(Method method) =>
        new($"{Label(method)} gap %", size =>
            Table.Beside(size.Average(one => one[method].Gap), Published.Gap(method, size.Key)));

    private static Column<Comparison> Seconds(Method method) => new(
        $"{Label(method)} s", size =>
            Table.Beside(size.Average(one => one[method].Seconds), Published.Seconds(method, size.Key), "0.00"));

    /// <summary>The share by which the mean gap falls, which is all that the published means allow.</summary>
    private static Column<Comparison> Closed(Method method) => new($"{Label(method)} closes %", size => Table.Beside(
        100 - 100 * size.Sum(one => one[method].Gap) / size.Sum(one => one[Method.Bmc].Gap),
        100 - 100 * Published.Gap(method, size.Key) / Published.Gap(Method.Bmc, size.Key)));
}
