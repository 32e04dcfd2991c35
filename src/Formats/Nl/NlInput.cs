using System.Buffers.Binary;
using System.Text;
using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Nl;

/// <summary>A cursor over the fields of an .nl file. The text and binary forms have the same fields.</summary>
internal sealed class NlInput(string path, ArraySegment<byte> bytes, CancellationToken cancellation)
{
    private const int LongestNumber = 400;

    private bool _isBinary;
    private bool _isBigEndian;

    public int Position { get; private set; }

    public bool IsAtEnd => _isBinary ? Rest.IsEmpty : Rest.IndexOfAnyExcept(" \t\r\n"u8) < 0;

    /// <summary>Whether a line of text has another field.</summary>
    public bool HasField => Rest.TrimStart(" \t\r"u8) is [not ((byte)'#' or (byte)'\n'), ..];

    private ReadOnlySpan<byte> Rest => bytes.AsSpan(Position);

    /// <summary>The header is always text; what follows it may not be.</summary>
    public void BeginBinary(bool isBigEndian) => (_isBinary, _isBigEndian) = (true, isBigEndian);

    /// <summary>The character that begins a segment, a node or a bound.</summary>
    public char Key() => (char)Take(1)[0];

    /// <summary>A whole number that is zero or more, and less than the given end.</summary>
    public int Index(int end = int.MaxValue) => Integer() is var value && value >= 0 && value < end
        ? value
        : throw Error($"the number {value} is out of range");

    public int Integer(int size = sizeof(int))
    {
        if (!_isBinary)
        {
            return Number() is var value && value == (int)value ? (int)value : throw Error("expected a whole number");
        }

        return (size, _isBigEndian) switch
        {
            (sizeof(short), true) => BinaryPrimitives.ReadInt16BigEndian(Take(size)),
            (sizeof(short), false) => BinaryPrimitives.ReadInt16LittleEndian(Take(size)),
            (_, true) => BinaryPrimitives.ReadInt32BigEndian(Take(size)),
            (_, false) => BinaryPrimitives.ReadInt32LittleEndian(Take(size)),
        };
    }

    /// <summary>A number, which may be infinite.</summary>
    public double Number()
    {
        double value = !_isBinary ? Parse(Word())
            : _isBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(Take(sizeof(double)))
            : BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));
        return double.IsNaN(value) ? throw Error("expected a number") : value;
    }

    public double FiniteNumber() =>
        Number() is var value && double.IsFinite(value) ? value : throw Error("expected a finite number");

    public string Name() => (_isBinary ? Take(Index()) : Word()) is { Length: <= FormatLimits.NameLength } name
        ? Encoding.UTF8.GetString(name)
        : throw Error($"a name is longer than the limit of {FormatLimits.NameLength}");

    /// <summary>Passes over the rest of a line of text, which is a comment.</summary>
    public void EndLine()
    {
        Take(_isBinary ? 0 : Rest.IndexOf((byte)'\n') is >= 0 and int end ? end + 1 : int.MaxValue);
        if (Position > SourceText.UncancellableSize)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    public ModelFileException Error(string cause) => Error(Math.Max(0, Position - 1), cause);

    public ModelFileException Error(int position, string cause) => _isBinary
        ? new(path, null, $"at byte {position}: {cause}")
        : new(path, 1 + bytes.AsSpan(0, position).Count((byte)'\n'), cause);

    private static double Parse(ReadOnlySpan<byte> word)
    {
        Span<char> text = stackalloc char[Math.Min(word.Length, LongestNumber)];
        bool isShort = Encoding.Latin1.TryGetChars(word, text, out _);
        return isShort && NumberParser.TryParse(text, out double value) ? value : double.NaN;
    }

    private ReadOnlySpan<byte> Word()
    {
        Position += Rest.Length - Rest.TrimStart(" \t"u8).Length;
        return Take(Rest.IndexOfAny(" \t\r\n#"u8) is >= 0 and int length ? length : int.MaxValue);
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        ReadOnlySpan<byte> taken = count <= Rest.Length
            ? Rest[..count]
            : throw Error("the file ends too soon; it may be cut short");
        Position += count;
        return taken;
    }
}
