using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Mps;

/// <summary>A cursor over the lines of an MPS file, other than blanks and comments, and their fields.</summary>
internal sealed class MpsLine(SourceText source)
{
    /// <summary>One more than any line may have, so that a line with too many is noticed.</summary>
    private const int MostFields = 6;

    /// <summary>In the fixed layout, the columns from here on held the number of the punched card.</summary>
    private const int CardNumberColumn = 72;

    private static readonly (int Start, int End)[] FixedColumns =
        [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];

    private readonly string _text = source.Text;
    private readonly (int Start, int Length)[] _fields = new (int, int)[MostFields];
    private int _end = -1;

    /// <summary>The position of the line in the text.</summary>
    public int Position { get; private set; }

    public int Count { get; private set; }

    public bool IsIndented => _fields[0].Start > Position;

    public bool IsLast => _end >= source.LastPosition;

    public ReadOnlySpan<char> Content => _text.AsSpan(Position.._end).Trim();

    /// <summary>All that follows the first field, since a name after a keyword may hold spaces.</summary>
    public ReadOnlySpan<char> Argument => _text.AsSpan((_fields[0].Start + _fields[0].Length).._end).Trim();

    public ReadOnlySpan<char> this[int field] => _text.AsSpan(_fields[field].Start, _fields[field].Length);

    /// <summary>Moves to the next line and splits it at blanks. Returns false at the end of the file.</summary>
    public bool MoveNext()
    {
        for (Count = 0; Count == 0 && _end < _text.Length;)
        {
            Position = _end + 1;
            _end = source.EndOfLine(Position);
            source.Advance(_end + 1 - Position);
            SplitAtBlanks();
            bool isComment = Count > 0 && this[0][0] == '*' && (!IsIndented || this[0].Length == 1);
            Count = isComment ? 0 : Count;
        }

        return Count > 0;
    }

    /// <summary>Splits the line again by the columns of the fixed layout, in which a name may hold spaces.</summary>
    public void SplitAtColumns()
    {
        ReadOnlySpan<char> line = _text.AsSpan(Position, Math.Min(_end - Position, CardNumberColumn));
        int done = Count = 0;
        foreach ((int start, int end) in FixedColumns)
        {
            RequireBlank(line[done..Math.Min(start, line.Length)]);
            done = Math.Min(end, line.Length);
            ReadOnlySpan<char> field = line[Math.Min(start, done)..done].TrimStart();
            if (field is ['$', ..] && start is 14 or 39)
            {
                return;
            }

            if (!field.IsEmpty)
            {
                _fields[Count++] = (Position + done - field.Length, field.TrimEnd().Length);
            }
        }

        RequireBlank(line[done..]);
    }

    /// <summary>A field as a keyword. The result is in capitals, and empty if it is too long to be one.</summary>
    public ReadOnlySpan<char> Keyword(int field, Span<char> buffer) =>
        buffer[..Math.Max(0, this[field].ToUpperInvariant(buffer))];

    public bool Is(int field, string keyword) => this[field].Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public double Number(int field) => source.Number(Position, this[field]);

    public double FiniteNumber(int field) => source.FiniteNumber(Position, this[field]);

    public string Quote(int field) => SourceText.Quote(this[field]);

    public ModelFileException Error(string cause) => source.Error(Position, cause);

    /// <summary>Refuses the line unless it has the expected shape.</summary>
    public void Require(bool hasShape, string shape)
    {
        if (!hasShape)
        {
            throw Error($"expected {shape}, but found {SourceText.Quote(Content)}");
        }
    }

    private void RequireBlank(ReadOnlySpan<char> gap) =>
        Require(gap.IsWhiteSpace(), "fields in the columns of the fixed layout");

    private void SplitAtBlanks()
    {
        ReadOnlySpan<char> line = _text.AsSpan(Position.._end);
        for (int next = 0; next < line.Length && Count < MostFields; next++)
        {
            int start = next;
            while (next < line.Length && !char.IsWhiteSpace(line[next]))
            {
                next++;
            }

            if (next > start)
            {
                _fields[Count++] = (Position + start, next - start);
            }
        }
    }
}
