namespace Bilinear.Cli.Output;

/// <summary>A conflict in words, for the terminal and the HTML report.</summary>
internal sealed class ConflictSummary(Conflict conflict)
{
    private const int MostLinesShown = 20;

    /// <summary>A long row keeps this many words at each end, so that its sides can still be seen.</summary>
    private const int WordsAtEachEnd = 15;

    public string Heading => conflict.IsMinimal
        ? "These conditions cannot all hold, and without any one of them the rest can:"
        : "These conditions cannot all hold, though fewer may already conflict:";

    public (string Name, string Condition)[] Lines { get; } =
    [
        .. conflict.Constraints.Select(row => (row.Name, Shortened(row.ToString()))),
        .. conflict.LowerBounds.Select(variable => ("(bound)", Bound(variable, ">=", variable.Lower))),
        .. conflict.UpperBounds.Select(variable => ("(bound)", Bound(variable, "<=", variable.Upper))),
        .. conflict.Integers.Select(variable => ("(integer)", $"{variable.Name} is a whole number")),
    ];

    public void Print(Terminal terminal)
    {
        terminal.Output.WriteLine();
        terminal.Output.WriteLine(Heading);
        foreach ((string name, string condition) in Lines.Take(MostLinesShown))
        {
            terminal.PrintField(name, condition);
        }

        if (Lines.Length > MostLinesShown)
        {
            terminal.Output.WriteLine($"Another {Lines.Length - MostLinesShown} are not shown; use --report.");
        }
    }

    private static string Bound(Variable variable, string relation, double end) =>
        $"{variable.Name} {relation} {Report.Format(end)}"
        + (variable.Kind is VariableKind.Semicontinuous or VariableKind.SemiIntegral ? ", or zero" : "");

    private static string Shortened(string row) => row.Split(' ') is { Length: > 2 * WordsAtEachEnd + 1 } words
        ? string.Join(' ', [.. words[..WordsAtEachEnd], "...", .. words[^WordsAtEachEnd..]])
        : row;
}
