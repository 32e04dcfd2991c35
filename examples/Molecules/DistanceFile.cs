using System.Globalization;
using System.Text.RegularExpressions;

namespace Bilinear.Examples.Molecules;

/// <summary>Reads a list of distances: two atoms and a length on each line, with comments after #.</summary>
internal static partial class DistanceFile
{
    /// <summary>
    /// No molecule is this large, and the fourth power of a larger length drowns the solver's tolerances.
    /// </summary>
    private const double LongestDistance = 1e4;

    /// <exception cref="InvalidDataException">A line is malformed, or there is none.</exception>
    public static List<Distance> Read(string path)
    {
        List<Distance> distances = [];
        foreach ((int index, string line) in File.ReadLines(path).Index())
        {
            string[] words = line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0)
            {
                distances.Add(Parse(words, $"{path}:{index + 1}"));
            }
        }

        return distances.Count > 0 ? distances : throw new InvalidDataException($"{path}: the file holds no distance");
    }

    private static Distance Parse(string[] words, string place)
    {
        if (words is not [var first, var second, var number] || !AtomName().IsMatch(first)
            || !AtomName().IsMatch(second))
        {
            throw new InvalidDataException($"{place}: expected two atoms and a distance, such as 'C1 O2 1.43'");
        }

        if (first == second)
        {
            throw new InvalidDataException($"{place}: the two atoms are the same");
        }

        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double length)
            && length is > 0 and <= LongestDistance
            ? new Distance(first, second, length)
            : throw new InvalidDataException(
                $"{place}: the distance must be a number above 0 and at most {LongestDistance}");
    }

    [GeneratedRegex("^[A-Z][a-z]?[0-9]{1,9}$")]
    private static partial Regex AtomName();
}
