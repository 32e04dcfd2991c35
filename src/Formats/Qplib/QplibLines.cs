using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Qplib;

/// <summary>A cursor over the words of a .qplib file. What follows the expected words of a line is a comment.</summary>
internal sealed class QplibLines(SourceText source)
{
    private int _end = -1;

    public int Position { get; private set; }

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public QplibLines Next()
    {
        do
        {
            Position = _end + 1 < source.Text.Length
                ? _end + 1
                : throw source.Error(source.LastPosition, "the file ends too soon; it may be cut short");
            _end = source.EndOfLine(Position);
            source.Advance(_end + 1 - Position);
        }
        while (source.Text.AsSpan(Position.._end).TrimStart() is [] or ['#' or '!' or '%', ..]);

        return this;
    }

    public ReadOnlySpan<char> Word()
    {
        ReadOnlySpan<char> rest = source.Text.AsSpan(Position.._end).TrimStart();
        int length = rest.IndexOfAny(' ', '\t', '\r') is >= 0 and int blank ? blank : rest.Length;
        Position = _end - rest.Length + length;
        return length > 0 ? rest[..length] : throw Error("the line has too few fields");
    }

    public string Name() => source.Name(Position, Word());

    public double Number() => source.Number(Position, Word());

    public double FiniteNumber() => source.FiniteNumber(Position, Word());

    /// <summary>Reads a line that holds a count.</summary>
    public int Count(Limit limit)
    {
        double count = Next().FiniteNumber();
        source.RequireWithin(Position, count, limit);
        return double.IsInteger(count) && count >= 0 ? (int)count : throw Error("expected a count");
    }

    /// <summary>Reads an index, which the file counts from one.</summary>
    public int Index(int count) =>
        FiniteNumber() is var index && double.IsInteger(index) && index >= 1 && index <= count
        ? (int)index - 1
        : throw Error($"expected an index from 1 to {count}");

    /// <summary>Reads a count, and then that many lines.</summary>
    public void ReadList(Action readLine)
    {
        for (int left = Count(FormatLimits.Terms); left > 0; left--)
        {
            source.CountTerm(Next().Position);
            readLine();
        }
    }

    /// <summary>Reads a default value and the list of entries that differ from it.</summary>
    public Func<int, (double Value, int Position)> ReadVector(int length)
    {
        (double, int) usual = (Next().Number(), Position);
        Dictionary<int, (double, int)> others = [];
        ReadList(() => others[Index(length)] = (Number(), Position));
        return index => others.GetValueOrDefault(index, usual);
    }

    public Dictionary<int, (string Name, int Position)> ReadNames(int length)
    {
        Dictionary<int, (string, int)> names = [];
        ReadList(() => names[Index(length)] = (Name(), Position));
        return names;
    }

    public ModelFileException Error(string cause) => source.Error(Position, cause);
}
