using System.Runtime.InteropServices;
using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Writing;

/// <summary>Gives each variable or row a distinct name that a format can hold, its own wherever possible.</summary>
internal static class NameTable
{
    /// <summary>Room for an underscore and any int.</summary>
    private const int SuffixLength = 11;

    /// <summary>The names to write, in the order given.</summary>
    /// <param name="wanted">The names, which may repeat.</param>
    /// <param name="repair">Makes a name legal, also with a suffix like _2, and adds one character at most.</param>
    /// <param name="warn">Told of the first name that had to change.</param>
    public static string[] Assign(IReadOnlyList<string> wanted, Func<string, string> repair, Action<string> warn)
    {
        // Legal names are claimed first, so that no repaired name can take the place of one.
        string[] names = new string[wanted.Count];
        var taken = new HashSet<string>(wanted.Count, StringComparer.Ordinal);
        List<int> changed = [];
        for (int k = 0; k < names.Length; k++)
        {
            names[k] = wanted[k];
            bool isLegal = names[k].Length <= FormatLimits.WrittenNameLength && repair(names[k]) == names[k];
            if (!isLegal || !taken.Add(names[k]))
            {
                changed.Add(k);
            }
        }

        var lastSuffixes = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (int k in changed)
        {
            int length = Math.Min(names[k].Length, FormatLimits.WrittenNameLength - SuffixLength - 1);
            string stem = names[k] = repair(names[k][..length]);
            while (!taken.Add(names[k]))
            {
                names[k] = $"{stem}_{1 + ++CollectionsMarshal.GetValueRefOrAddDefault(lastSuffixes, stem, out _)}";
            }
        }

        if (changed is [int first, ..])
        {
            string others = changed.Count > 1 ? $", and {changed.Count - 1} more names are changed likewise" : "";
            warn($"{SourceText.Quote(wanted[first])} is written as '{names[first]}'{others}");
        }

        return names;
    }
}
