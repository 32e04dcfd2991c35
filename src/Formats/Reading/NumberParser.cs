using System.Globalization;

namespace Bilinear.Formats.Reading;

/// <summary>Parses decimal numbers, correctly rounded. Infinity is a number here, and NaN is not.</summary>
internal static class NumberParser
{
    /// <summary>Any whole number of this many digits is below 2^53, and so is exact as a double.</summary>
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryParse(ReadOnlySpan<char> word, out double value)
    {
        ReadOnlySpan<char> unsigned = word is ['+' or '-', ..] ? word[1..] : word;
        bool isNumber = TryParseShort(unsigned, out value) || TryParseAny(unsigned, out value);
        value = word is ['-', ..] ? 0 - value : value;
        return isNumber;
    }

    public static bool IsInfinity(ReadOnlySpan<char> word) =>
        word.Equals("inf", StringComparison.OrdinalIgnoreCase)
        || word.Equals("infinity", StringComparison.OrdinalIgnoreCase);

    /// <summary>The usual case: the digits and the power of ten are exact, so their quotient is rounded once.</summary>
    private static bool TryParseShort(ReadOnlySpan<char> word, out double value)
    {
        value = 0;
        long whole = 0;
        int digits = 0, digitsBeforePoint = -1;
        foreach (char character in word)
        {
            if (char.IsAsciiDigit(character) && digits++ < ExactDigits)
            {
                whole = 10 * whole + (character - '0');
            }
            else if (character == '.' && digitsBeforePoint < 0)
            {
                digitsBeforePoint = digits;
            }
            else
            {
                return false;
            }
        }

        value = digitsBeforePoint < 0 ? whole : whole / PowersOfTen[digits - digitsBeforePoint];
        return digits > 0;
    }

    private static bool TryParseAny(ReadOnlySpan<char> word, out double value)
    {
        if (word is not [(>= '0' and <= '9') or '.', ..])
        {
            value = double.PositiveInfinity;
            return IsInfinity(word);
        }

        // Fortran writes the exponent of a double with a D.
        word = word.ContainsAny('D', 'd') ? word.ToString().Replace('D', 'e').Replace('d', 'e') : word;
        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(word, Style, CultureInfo.InvariantCulture, out value);
    }
}
