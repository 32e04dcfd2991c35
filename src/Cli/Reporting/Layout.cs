namespace Bilinear.Cli.Reporting;

/// <summary>The frame of a report and its building blocks. The page has no script, and loads nothing.</summary>
internal static class Layout
{
    /// <summary>A longer table makes a page slow to open, and nobody reads it.</summary>
    private const int MostRows = 1000;

    private static Html Style => $$"""
        :root { color-scheme: light dark; --page: #fff; --panel: #f4f5f7; --text: #1b1f24; --faint: #59626d;
          --rule: #d5d9df; --bound: #0b63c5; --point: #b4500a; --good: #1a7f37; --open: #9a6700; }
        @media (prefers-color-scheme: dark) {
          :root { --page: #14171c; --panel: #1f242b; --text: #e6e9ee; --faint: #9ea8b4;
            --rule: #39414c; --bound: #6cb2ff; --point: #ffab5e; --good: #56d364; --open: #e3b341; } }
        body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; background: var(--page); color: var(--text);
          font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
        h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; }
        .status { margin: 0; padding: .75rem 1rem; background: var(--panel); border-left: .3rem solid var(--open); }
        .status.proved { border-color: var(--good); }
        dl { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem; } dd { margin: 0; font-size: 1.2rem; }
        dt, th, .note, footer { color: var(--faint); font-size: .875rem; font-weight: normal; }
        pre { margin: 0; font-size: .875rem; padding: .75rem 1rem; background: var(--panel); overflow: auto; }
        .scroll { max-height: 30rem; overflow: auto; } footer { margin-top: 2rem; }
        table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .6rem; border-bottom: 1px solid var(--rule); text-align: right; white-space: nowrap; }
        th { position: sticky; top: 0; background: var(--page); }
        td:first-child, th:first-child, .text td, .text th { text-align: left; white-space: normal; min-width: 8rem; }
        svg { width: 100%; min-width: 34rem; font-size: 13px; } svg text { fill: var(--faint); }
        svg line { stroke: var(--rule); } .bound { color: var(--bound); } .point { color: var(--point); }
        svg path { fill: none; stroke: currentColor; stroke-width: 2; } svg circle { fill: currentColor; }
        svg .bound path { stroke-dasharray: 6 3; }
        @media print { .scroll { max-height: none; } }
        """;

    public static Html Page(string title, IEnumerable<Html> parts) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{title}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        <h1>{title}</h1>
        {Html.Join(parts)}
        <footer>bilinear {typeof(Layout).Assembly.GetName().Version!.ToString(3)}</footer>
        </body>
        </html>

        """;

    public static Html Section(string heading, params Html[] parts) => $"<h2>{heading}</h2>\n{Html.Join(parts)}";

    public static Html Note(string text) => $"""<p class="note">{text}</p>""";

    public static Html Status(string verdict, string meaning, bool isProved) =>
        $"""<p class="status {(isProved ? "proved" : "")}"><strong>{verdict}.</strong> {meaning}</p>""";

    public static Html Figures(params (string Label, string Value)[] figures)
    {
        IEnumerable<Html> items =
            figures.Select(each => Html.Of($"<div><dt>{each.Label}</dt><dd>{each.Value}</dd></div>"));
        return $"<dl>{Html.Join(items)}</dl>";
    }

    /// <summary>A table with a row for each item, of numbers after its first column unless it is all text.</summary>
    public static Html Table<T>(string[] headings, IReadOnlyList<T> items, Func<T, string[]> cells, bool isText = false)
    {
        Html Row(T item) => $"<tr>{Html.Join(cells(item).Select(cell => Html.Of($"<td>{cell}</td>")))}</tr>";

        return $"""
            <div class="scroll" tabindex="0"><table class="{(isText ? "text" : "")}">
            <thead><tr>{Html.Join(headings.Select(heading => Html.Of($"<th>{heading}</th>")))}</tr></thead>
            <tbody>{Html.Join(items.Take(MostRows).Select(Row))}</tbody>
            </table></div>
            {(items.Count > MostRows ? Note($"The first {MostRows} of {items.Count} are shown.") : Html.Empty)}
            """;
    }
}
