using Bilinear.Formats.Reading;
using Bilinear.Polynomials;

namespace Bilinear.Formats.Mps;

/// <summary>Reads the lines of ROWS and COLUMNS, which declare the names that the other sections use.</summary>
internal sealed class MpsMatrix(SourceText source, MpsLine line, ModelDraft draft)
{
    /// <summary>Keeps a file of blank lines from reserving much more than its own size.</summary>
    private const int ShortLine = 16;

    private readonly List<MpsRow> _rows = [];
    private readonly NameIndex _rowsByName = new();
    private readonly List<(Variable Column, int Position)> _markedColumns = [];

    // Most lines hold one or two entries. A list that grew by doubling would touch three times the memory.
    private readonly List<MpsEntry> _entries =
        new(Math.Min(2 * source.Text.AsSpan().Count('\n'), source.Text.Length / ShortLine));

    private Variable? _column;
    private bool _isWithinMarkers;

    /// <summary>The first row of type N unless the file names another, or a blank if there is none.</summary>
    public MpsRow Objective { get; private set; } = new(0, "", 'N');

    public void ReadRow()
    {
        line.Require(line.Count == 2 && line[0].Length == 1, "a row's type and name");
        char type = char.ToUpperInvariant(line[0][0]);
        line.Require(type is 'N' or 'L' or 'G' or 'E', "a row of type N, L, G or E");
        source.RequireWithin(line.Position, _rows.Count + 1, FormatLimits.Rows);
        var row = new MpsRow(line.Position, source.Name(line.Position, line[1]), type);
        if (!_rowsByName.TryAdd(row.Name))
        {
            throw line.Error($"the row {line.Quote(1)} is declared twice");
        }

        _rows.Add(row);
        Objective = type == 'N' && Objective.Name.Length == 0 ? row : Objective;
    }

    public void ChooseObjective(int position, string name) =>
        Objective = _rowsByName.Find(name) is >= 0 and int row && _rows[row].Type == 'N'
            ? _rows[row]
            : throw source.Error(position, $"the objective {SourceText.Quote(name)} is not a row of type N");

    public void ReadColumn()
    {
        if (line.Count == 3 && (line.Is(1, "'MARKER'") || (line.Is(1, "MARKER") && _rowsByName.Find(line[1]) < 0)))
        {
            ReadOnlySpan<char> marker = line[2].Trim('\'');
            _isWithinMarkers = marker.Equals("INTORG", StringComparison.OrdinalIgnoreCase);
            line.Require(
                _isWithinMarkers || marker.Equals("INTEND", StringComparison.OrdinalIgnoreCase),
                "the marker 'INTORG' or 'INTEND' (sets belong in an SOS section)");
            return;
        }

        line.Require(line.Count is 3 or 5, "a column, then one or two rows with a value each");
        if (_column is null || !line[0].SequenceEqual(_column.Name))
        {
            _column = draft.Model.FindVariable(line[0]) ?? draft.AddVariable(line.Position, line[0]);
        }

        if (_isWithinMarkers && !_column.IsIntegral)
        {
            ModelDraft.MakeIntegral(_column);
            _markedColumns.Add((_column, line.Position));
        }

        for (int field = 1; field < line.Count; field += 2)
        {
            source.CountTerm(line.Position);
            int row = RowIndex(line[field]);
            _entries.Add(new MpsEntry(row, _column.Index, line.FiniteNumber(field + 1), line.Position));
        }
    }

    public MpsRow Row(ReadOnlySpan<char> name) => _rows[RowIndex(name)];

    public Variable Column(int field) => draft.Model.FindVariable(line[field])
        ?? throw line.Error($"the column {line.Quote(field)} is not declared in COLUMNS");

    /// <summary>Hands the rows to the model, once all sections have been read.</summary>
    public void Finish(ObjectiveSense sense)
    {
        foreach ((Variable column, int position) in _markedColumns)
        {
            if (!draft.HasBound(column))
            {
                column.Upper = 1;
                source.Warn(position, "the integer column {} has no bounds; it is taken as binary", column.Name);
            }
        }

        // This stands if there is no objective row; otherwise the row's terms replace it.
        draft.SetObjective(0, Objective.Quadratic ?? Polynomial.Zero, sense);
        var byRow = new MpsEntries(_entries, _rows.Count);
        var terms = new PolynomialBuilder();
        List<MpsEntry> entries = [];
        foreach ((int index, MpsRow row) in _rows.Index())
        {
            byRow.CopyRow(index, entries);
            if (row == Objective)
            {
                terms.Add(Monomial.One, -row.RightHandSide ?? 0);
                draft.SetObjective(row.Position, Body(row, entries, terms), sense);
            }
            else if (row.Type == 'N')
            {
                source.Warn(row.Position, "the row {} is of type N but not the objective; it is left out", row.Name);
            }
            else
            {
                (double lower, double upper) = row.Sides();
                draft.AddConstraint(row.Position, row.Name, lower, Body(row, entries, terms), upper, row.Condition);
            }
        }
    }

    private Polynomial Body(MpsRow row, List<MpsEntry> entries, PolynomialBuilder terms)
    {
        int lastColumn = -1;
        foreach (MpsEntry entry in entries)
        {
            if (entry.Column == lastColumn)
            {
                source.Warn(entry.Position, "a column has two entries in the row {}; they are added", row.Name);
            }

            terms.Add(new Monomial(lastColumn = entry.Column), entry.Value);
        }

        source.Advance(entries.Count);
        terms.Add(row.Quadratic ?? Polynomial.Zero, 1);
        return terms.Build();
    }

    private int RowIndex(ReadOnlySpan<char> name) => _rowsByName.Find(name) is >= 0 and int row
        ? row
        : throw line.Error($"the row {SourceText.Quote(name)} is not declared in ROWS");
}
