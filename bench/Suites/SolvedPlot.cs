using System.Globalization;
using System.Xml.Linq;
using static Bilinear.Bench.Svg;

namespace Bilinear.Bench.Suites;

/// <summary>Draws, for each suite, how many models we and the peer solve within a given time.</summary>
internal static class SolvedPlot
{
    private const int Columns = 3, PanelWidth = 250, PanelHeight = 180, PlotWidth = 190, PlotHeight = 120, Legend = 40;
    private const double Earliest = 0.001;

    /// <summary>Added to each time in a geometric mean, so that the shortest ones do not dominate it.</summary>
    private const double Shift = 0.1;

    private static readonly (string Name, string Colour)[] Solvers =
        [("Bilinear.Native", "#0072b2"), ("SCIP or HiGHS", "#e69f00")];

    public static int Write(string results, string figure)
    {
        string[][] lines = File.Exists(results) ? [.. File.ReadLines(results).Select(line => line.Split(','))] : [];
        if (lines.Length == 0 || Array.Exists(lines, cells => cells.Length != 3 + Solvers.Length))
        {
            Console.Error.WriteLine($"{results}: expected the output of the suite command");
            return 2;
        }

        IGrouping<string, string[]>[] suites =
            [.. lines.Where(cells => cells[0] != "suite").GroupBy(cells => cells[0])];
        XElement canvas = Canvas(Columns * PanelWidth, Legend + PanelHeight * ((suites.Length - 1) / Columns + 1));
        canvas.Add(Text(20, 24, "Models solved against seconds", "start"));
        foreach ((int index, (string name, string colour)) in Solvers.Index())
        {
            canvas.Add(Rectangle(400 + 150 * index, 14, 12, 12, colour), Text(416 + 150 * index, 24, name, "start"));
        }

        Markdown.Heading(results, "Suite", "Models", "Solved", "Peer solved", "Mean s", "Peer s", "Speed-up");
        foreach ((int index, IGrouping<string, string[]> suite) in suites.Index())
        {
            (double limit, int count) = (Number(suite.First()[2]), suite.Count());
            double[][] times = [.. Solvers.Select((_, solver) =>
                suite.Select(cells => cells[3 + solver]).Where(cell => cell != "").Select(Number).Order().ToArray())];
            (int left, int top) = (40 + PanelWidth * (index % Columns), Legend + 20 + PanelHeight * (index / Columns));
            canvas.Add(Text(left, top - 8, suite.Key, "start"), Panel(left, top, times, count, limit));

            (double ours, double theirs) = (Mean(times[0], count, limit), Mean(times[1], count, limit));
            Markdown.Row(
                $"{suite.Key} | {count} | {times[0].Length} | {times[1].Length}",
                $"{ours:0.000} | {theirs:0.000} | {theirs / ours:0.0}");
        }

        canvas.Save(figure);
        return 0;
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static double Mean(double[] solved, int count, double limit) => Math.Exp(
        solved.Concat(Enumerable.Repeat(limit, count - solved.Length)).Average(time => Math.Log(time + Shift))) - Shift;

    private static IEnumerable<XElement> Panel(int left, int top, double[][] times, int count, double limit)
    {
        double X(double time) =>
            left + PlotWidth * Math.Log(Math.Clamp(time, Earliest, limit) / Earliest, limit / Earliest);
        double Y(int solved) => top + PlotHeight * (1 - (double)solved / count);

        for (decimal tick = (decimal)Earliest; (double)tick <= limit; tick *= 10)
        {
            yield return Rectangle(Math.Round(X((double)tick)), top, 0.5, PlotHeight, "#cccccc");
            yield return Text(Math.Round(X((double)tick)), top + PlotHeight + 14, $"{tick:0.###}", "middle");
        }

        foreach (int level in (int[])[0, count])
        {
            yield return Rectangle(left, Y(level), PlotWidth, 0.5, "#cccccc");
            yield return Text(left - 6, Y(level) + 4, $"{level}", "end");
        }

        foreach ((double[] solved, (_, string colour)) in times.Zip(Solvers))
        {
            IEnumerable<(double, double)> steps =
                solved.SelectMany((time, before) => new[] { (X(time), Y(before)), (X(time), Y(before + 1)) });
            yield return Line([(left, Y(0)), .. steps, (X(limit), Y(solved.Length))], colour);
        }
    }
}
