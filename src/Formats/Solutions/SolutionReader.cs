using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Solutions;

/// <summary>Reads lines of a name and a value, and passes over what other programs put around them.</summary>
internal static class SolutionReader
{
    public static Solution Read(SourceText source, Model model)
    {
        double?[] values = new double?[model.Variables.Count];
        Dictionary<string, Variable>? byEscapedName = null;
        bool isQplib =
            source.Text.StartsWith("objvar ", StringComparison.Ordinal) && model.FindVariable("objvar") is null;
        foreach (Range range in source.Text.AsSpan().Split('\n'))
        {
            int position = range.Start.Value;
            ReadOnlySpan<char> line = Content(source.Text.AsSpan(range));
            if (line.IsEmpty || (isQplib && position == 0))
            {
                continue;
            }

            int gap = line.LastIndexOfAny(' ', '\t', '\u00A0');
            ReadOnlySpan<char> name = gap > 0
                ? line[..gap].TrimEnd()
                : throw source.Error(position, $"expected a name and a value, but found {SourceText.Quote(line)}");
            Variable variable = Find(name)
                ?? throw source.Error(position, $"the model has no variable {SourceText.Quote(name)}");
            values[variable.Index] = values[variable.Index] is null
                ? source.FiniteNumber(position, line[(gap + 1)..])
                : throw source.Error(position, $"the variable {SourceText.Quote(name)} is given twice");
        }

        if (!isQplib && Array.IndexOf(values, null) is >= 0 and int missing)
        {
            source.Warn(source.LastPosition, "{} has no value; those left out are zero", model.Variables[missing].Name);
        }

        return new Solution(model, values.Select(value => value ?? 0));

        Variable? Find(ReadOnlySpan<char> name)
        {
            if (!name.Contains('\\'))
            {
                return model.FindVariable(name);
            }

            byEscapedName ??= model.Variables.ToDictionary(variable => SolutionWriter.Escape(variable.Name));
            return byEscapedName.GetValueOrDefault(name.ToString()) ?? model.FindVariable(name);
        }
    }

    /// <summary>The line without SCIP's trailing "(obj:1)", or nothing if it is a comment or a heading.</summary>
    private static ReadOnlySpan<char> Content(ReadOnlySpan<char> line)
    {
        line = line.Trim();
        if (line is ['#', ..] || line.StartsWith("=obj=")
            || line.StartsWith("solution status:") || line.StartsWith("objective value:"))
        {
            return [];
        }

        return line is [.., ')'] && line.LastIndexOf("(obj:") is > 0 and int note ? line[..note].TrimEnd() : line;
    }
}
