namespace Bilinear.Bench;

/// <summary>Prints a table a row at a time.</summary>
internal static class Markdown
{
    public static void Heading(string title, params string[] columns)
    {
        Console.WriteLine($"\n{title}\n");
        Row(columns);
        Row(Array.ConvertAll(columns, _ => "---:"));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
