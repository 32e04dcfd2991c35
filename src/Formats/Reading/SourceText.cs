namespace Bilinear.Formats.Reading;

/// <summary>The text of a file, which turns a position in it into an error or a warning that names the line.</summary>
/// <remarks>Lines are counted only for a message, and each kind of warning is given once.</remarks>
internal sealed class SourceText(string path, string text, CancellationToken cancellation = default)
{
    /// <summary>Reading this much takes milliseconds, so a small file's faults are found even at a limit.</summary>
    public const int UncancellableSize = 1 << 20;

    public const string CommaAdvice = "; write decimals with a point";

    private const int LongestQuotation = 60;

    private readonly List<(int Position, string Kind, string Subject)> _warnings = [];
    private long _steps;
    private int _terms;

    public string Text => text;

    /// <summary>The position of the last visible character, where a file that ends too soon is at fault.</summary>
    public int LastPosition => text.AsSpan().TrimEnd().Length;

    /// <summary>Loads a file that holds some text, and hands the warnings on once it has been parsed.</summary>
    public static T Parse<T>(
        string path, Func<SourceText, T> parse, Action<string>? warn, CancellationToken cancellation)
    {
        string text = TextDecoder.Decode(FileBytes.Load(path, FormatLimits.FileBytes, cancellation));
        if (string.IsNullOrWhiteSpace(text) || text.Contains('\0'))
        {
            string cause = string.IsNullOrWhiteSpace(text) ? "empty" : "neither text nor text compressed with gzip";
            throw new ModelFileException(path, null, $"the file is {cause}");
        }

        var source = new SourceText(path, text, cancellation);
        T result = parse(source);
        foreach ((int position, string kind, string subject) in source._warnings)
        {
            warn?.Invoke($"{path}:{source.LineAt(position)}: {kind.Replace("{}", subject, StringComparison.Ordinal)}");
        }

        return result;
    }

    /// <summary>A piece of the file for a message: in quotes, and cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> piece) =>
        piece.Length <= LongestQuotation ? $"'{piece}'" : $"'{piece[..LongestQuotation]}...'";

    public ModelFileException Error(int position, string cause) => new(path, LineAt(position), cause);

    /// <summary>Notes a warning unless one of its kind is noted already. The subject takes the place of "{}".</summary>
    public void Warn(int position, string kind, ReadOnlySpan<char> subject = default)
    {
        foreach ((_, string noted, _) in _warnings)
        {
            if (noted == kind)
            {
                return;
            }
        }

        _warnings.Add((position, kind, Quote(subject)));
    }

    /// <summary>Forgets the warnings and terms, for a reader that starts again.</summary>
    public void Restart()
    {
        _warnings.Clear();
        _terms = 0;
    }

    public void CountTerm(int position) => RequireWithin(position, ++_terms, FormatLimits.Terms);

    public void RequireWithin(int position, double count, Limit limit)
    {
        if (count > limit.Most)
        {
            throw Error(position, limit.Complaint);
        }
    }

    /// <summary>Counts the characters or terms that a reader has dealt with, and throws once cancelled.</summary>
    public void Advance(int steps)
    {
        _steps += steps;
        if (_steps > UncancellableSize)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The position of the line feed that ends the line, or the length of the text.</summary>
    public int EndOfLine(int position) => text.IndexOf('\n', position) is >= 0 and int end ? end : text.Length;

    /// <summary>Makes the string of a name, after checking its length.</summary>
    public string Name(int position, ReadOnlySpan<char> name) => name.Length <= FormatLimits.NameLength
        ? name.ToString()
        : throw Error(position, $"the name {Quote(name)} is longer than the limit of {FormatLimits.NameLength}");

    /// <summary>Reads a number that may be infinite.</summary>
    public double Number(int position, ReadOnlySpan<char> word) => NumberParser.TryParse(word, out double value)
        ? value
        : throw Error(position, $"{Quote(word)} is not a number{(word.Contains(',') ? CommaAdvice : "")}");

    public double FiniteNumber(int position, ReadOnlySpan<char> word) =>
        Number(position, word) is var value && double.IsFinite(value)
            ? value
            : throw Error(position, $"{Quote(word)} is not a finite number");

    private int LineAt(int position) => 1 + text.AsSpan(0, position).Count('\n');
}
