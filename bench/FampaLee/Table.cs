using System.Globalization;

namespace Bilinear.Bench.FampaLee;

/// <summary>Prints a Markdown table with a row for each size, each as soon as it is known.</summary>
internal static class Table
{
    public static void Print<T>(string title, IEnumerable<IGrouping<Size, T>> groups, params Column<T>[] columns)
    {
        Console.WriteLine($"\n{title}\n\n| n | m | {string.Join(" | ", columns.Select(column => column.Heading))} |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat("---:|", columns.Length + 2))}");
        foreach (IGrouping<Size, T> group in groups)
        {
            string cells = string.Join(" | ", columns.Select(column => column.Cell(group)));
            Console.WriteLine($"| {group.Key.N} | {group.Key.M} | {cells} |");
        }
    }

    /// <summary>Our figure, with the published one in brackets.</summary>
    public static string Beside(double ours, double published, string format = "0.0") =>
        string.Format(CultureInfo.InvariantCulture, $"{{0:{format}}} ({{1:{format}}})", ours, published);
}

internal sealed record Column<T>(string Heading, Func<IGrouping<Size, T>, string> Cell);
