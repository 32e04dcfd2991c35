using System.Xml.Linq;
using static Bilinear.Bench.Svg;

namespace Bilinear.Bench.FampaLee;

/// <summary>
/// Draws Figure 1 or 2: for each m, bars of the mean gap by the rank of Q and R, and by the density of A.
/// </summary>
internal static class GapFigure
{
    private const int Width = 760, LegendHeight = 50, RowHeight = 170, PlotHeight = 110;
    private const int BarWidth = 18, GroupWidth = 100, GridLines = 4;

    /// <summary>One for each method, and distinct to colour-blind readers too.</summary>
    private static readonly string[] Colours = ["#999999", "#e69f00", "#56b4e9", "#0072b2"];

    public static XElement Draw(IEnumerable<Comparison> comparisons)
    {
        IGrouping<Size, Comparison>[] sizes = [.. comparisons.GroupBy(comparison => comparison.Instance.Size)];
        int height = LegendHeight + RowHeight * sizes.Length;
        XElement figure = Canvas(Width, height);
        figure.Add(Text(20, 24, "Mean relative gap, %", "start"));
        foreach (Method method in Enum.GetValues<Method>())
        {
            int left = 300 + 100 * (int)method;
            figure.Add(Rectangle(left, 14, 12, 12, Colours[(int)method]),
                Text(left + 16, 24, GapTables.Label(method), "start"));
        }

        foreach ((int row, IGrouping<Size, Comparison> size) in sizes.Index())
        {
            int top = LegendHeight + RowHeight * row;
            string title = $"n = {size.Key.N}, m = {size.Key.M}";
            figure.Add(Plot(60, top, $"{title}, by rank", [.. size.GroupBy(one => one.Instance.Rank)]));
            figure.Add(Plot(540, top, $"{title}, by density", [.. size.GroupBy(one => one.Instance.Density)]));
        }

        return figure;
    }

    private static IEnumerable<XElement> Plot(int left, int top, string title, IGrouping<int, Comparison>[] groups)
    {
        double[][] gaps = Array.ConvertAll(
            groups, group =>
                Array.ConvertAll(Enum.GetValues<Method>(), method => group.Average(one => one[method].Gap)));
        double step = RoundUp(gaps.Max(group => group.Max()) / GridLines), scale = PlotHeight / (GridLines * step);
        int bottom = top + 20 + PlotHeight;
        yield return Text(left, top + 8, title, "start");
        for (int line = 0; line <= GridLines; line++)
        {
            yield return Rectangle(left, bottom - line * step * scale, GroupWidth * groups.Length, 0.5, "#cccccc");
            yield return Text(left - 6, bottom - line * step * scale + 4, $"{line * step}", "end");
        }

        for (int group = 0; group < groups.Length; group++)
        {
            double middle = left + GroupWidth * (group + 0.5);
            yield return Text(middle, bottom + 14, $"{groups[group].Key}%", "middle");
            foreach ((int method, double gap) in gaps[group].Index())
            {
                yield return Rectangle(
                    middle + BarWidth * (method - 2), bottom - gap * scale, BarWidth - 2, gap * scale, Colours[method]);
            }
        }
    }

    /// <summary>The next number with one significant digit.</summary>
    private static double RoundUp(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return unit * Math.Ceiling(value / unit);
    }
}
