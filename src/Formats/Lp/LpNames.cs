using System.Buffers;
using System.Globalization;
using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Lp;

/// <summary>What a name is in an LP file.</summary>
internal static class LpNames
{
    private static readonly SearchValues<char> AsciiCharacters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!\"#$%&()/,.;?@_`'{}|~");

    private static readonly string[] Functions = ["exp(", "log(", "ln(", "sqrt(", "sin(", "cos(", "tan(", "abs("];

    public static bool CanStart(char character) =>
        CanContinue(character) && character is not ((>= '0' and <= '9') or '.' or ',' or ';' or '/' or '(' or ')');

    /// <summary>The end of the name that goes on at a position, with subscripts as in Gurobi's x[1,-2].</summary>
    public static int EndOfName(ReadOnlySpan<char> text, int position)
    {
        for (int depth = 0; position < text.Length; position++)
        {
            char character = text[position];
            if (character == '[' || (character == ']' && depth > 0))
            {
                depth += character == '[' ? 1 : -1;
            }
            else if (depth > 0 ? char.IsWhiteSpace(character) : !CanContinue(character))
            {
                break;
            }
        }

        return position;
    }

    /// <summary>Why the word is a slip rather than the name of a variable, or null if it is a name.</summary>
    public static string? Fault(ReadOnlySpan<char> name) => name switch
    {
        _ when NumberParser.IsInfinity(name) || name.Equals("nan", StringComparison.OrdinalIgnoreCase) =>
            "is not a finite number",
        _ when name.Count('(') != name.Count(')') => "has an unmatched parenthesis; sums must be multiplied out",
        _ when name.Count('[') != name.Count(']') => "has an unmatched bracket",
        [.., ',' or ';'] => "ends in a separator, which this format does not use",
        _ => null,
    };

    /// <summary>Whether the name is legal, but may have been meant as a quotient or a function.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> name)
    {
        foreach (string function in Functions)
        {
            if (name.StartsWith(function, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return name.Contains('/');
    }

    /// <summary>The nearest name that this reader and those of other programs take for a name.</summary>
    public static string Repair(string name)
    {
        string repaired = string.Concat(name.Select(character => character switch
        {
            '[' => '(',
            ']' => ')',
            '/' or ';' => '_',
            _ => CanContinue(character) && !char.IsSurrogate(character) ? character : '_',
        }));
        if (Fault(repaired) is not null)
        {
            repaired = repaired.Replace('(', '_').Replace(')', '_').Replace(',', '_');
        }

        bool isReserved = Fault(repaired) is not null
            || LpKeywords.IsReserved(repaired)
            || LooksLikeFormula(repaired);
        return isReserved || !CanStart(repaired[0]) ? "_" + repaired : repaired;
    }

    /// <summary>Typeset operators, as in x² − y, are kept out of names so that they are refused, not misread.</summary>
    private static bool CanContinue(char character) => char.IsAscii(character)
        ? AsciiCharacters.Contains(character)
        : !char.IsWhiteSpace(character)
            && character is not ('²' or '³' or '·' or (>= '⁰' and <= '⁹'))
            && char.GetUnicodeCategory(character) is not (UnicodeCategory.MathSymbol or UnicodeCategory.DashPunctuation
                or UnicodeCategory.Control or UnicodeCategory.Format);
}
