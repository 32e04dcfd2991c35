namespace Bilinear.Formats.Solutions;

/// <summary>Writes a solution in the layout of Gurobi's and MIPLIB's .sol files.</summary>
internal static class SolutionWriter
{
    public static void Write(TextWriter writer, Solution solution)
    {
        writer.WriteLine(FormattableString.Invariant($"# Objective value = {solution.Objective}"));
        foreach (Variable variable in solution.Model.Variables)
        {
            writer.WriteLine(FormattableString.Invariant($"{Escape(variable.Name)} {solution[variable]}"));
        }
    }

    /// <summary>The name as one word. A character that would break the line's layout becomes \uXXXX.</summary>
    public static string Escape(string name) => string.Concat(name.Select((character, position) =>
        char.IsWhiteSpace(character) || char.IsControl(character) || char.IsSurrogate(character)
        || character == '\\' || (character is '#' or '=' && position == 0)
            ? $"\\u{(int)character:X4}"
            : character.ToString()));
}
