using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Nl;

/// <summary>The names in the .col and .row files beside an .nl file, or numbered ones where there are none.</summary>
internal sealed class NlNames
{
    private readonly NlHeader _header;
    private readonly string[]? _columns;
    private readonly string[]? _rows;

    public NlNames(string path, NlHeader header, Action<string>? warn, CancellationToken cancellation)
    {
        string stub = FileFormat.IsCompressed(path) ? path[..^3] : path;
        int rows = header.Constraints + header.LogicalConstraints + header.Objectives;
        _header = header;
        _columns = Load(Path.ChangeExtension(stub, "col"), header.Variables, warn, cancellation);
        _rows = Load(Path.ChangeExtension(stub, "row"), rows, warn, cancellation);
    }

    public string Column(int variable) => _columns?[variable] ?? $"x{variable + 1}";

    public string Row(int row) => _rows?[row] ?? $"c{row + 1}";

    /// <summary>A row for a message.</summary>
    public string Describe(int row) => row < _header.Constraints + _header.LogicalConstraints
        ? $"the constraint {SourceText.Quote(Row(row))}"
        : _rows is null ? "the objective" : $"the objective {SourceText.Quote(_rows[row])}";

    /// <summary>A file that does not fit is likely left over from another model, so it is passed over.</summary>
    private static string[]? Load(string path, int count, Action<string>? warn, CancellationToken cancellation)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        string text = TextDecoder.Decode(FileBytes.Load(path, FormatLimits.FileBytes, cancellation));
        string[] names =
            text.Split('\n', count + 1, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (names.Length == count && names.Distinct().Count(name => name.Length <= FormatLimits.NameLength) == count)
        {
            return names;
        }

        warn?.Invoke($"{path}: the file does not hold {count} distinct names; numbered ones are used");
        return null;
    }
}
