using Bilinear.Formats.Reading;
using Bilinear.Polynomials;

namespace Bilinear.Formats.Mps;

/// <summary>Reads the lines of ROWS and COLUMNS, which declare the names that the other sections use.</summary>
internal sealed class MpsMatrix(SourceText source, MpsLine line, ModelDraft draft)
{
    private readonly List<MpsRow> _rows = [];
    private readonly Dictionary<string, MpsRow>.AlternateLookup<ReadOnlySpan<char>> _rowsByName =
        new Dictionary<string, MpsRow>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<(Variable Column, int Position)> _markedColumns = [];
    private Variable? _column;
    private bool _isWithinMarkers;

    /// <summary>The objective row: the first of type N unless the file names another, or a blank if there is none.</summary>
    public MpsRow Objective { get; private set; } = new(0, "", 'N');

    public void ReadRow()
    {
        line.Require(line.Count == 2 && line[0].Length == 1, "a row's type and name");
        char type = char.ToUpperInvariant(line[0][0]);
        line.Require(type is 'N' or 'L' or 'G' or 'E', "a row of type N, L, G or E");
        var row = new MpsRow(line.Position, source.Name(line.Position, line[1]), type);
        if (!_rowsByName.Dictionary.TryAdd(row.Name, row))
        {
            throw line.Error($"the row {line.Quote(1)} is declared twice");
        }

        _rows.Add(row);
        Objective = type == 'N' && Objective.Name.Length == 0 ? row : Objective;
    }

    public void ChooseObjective(int position, string name) =>
        Objective = _rowsByName.TryGetValue(name, out MpsRow? row) && row.Type == 'N'
            ? row
            : throw source.Error(position, $"the objective {SourceText.Quote(name)} is not a row of type N");

    public void ReadColumn()
    {
        if (line.Count == 3 && (line.Is(1, "'MARKER'") || (line.Is(1, "MARKER") && !_rowsByName.ContainsKey(line[1]))))
        {
            ReadOnlySpan<char> marker = line[2].Trim('\'');
            _isWithinMarkers = marker.Equals("INTORG", StringComparison.OrdinalIgnoreCase);
            line.Require(
                _isWithinMarkers || marker.Equals("INTEND", StringComparison.OrdinalIgnoreCase),
                "the marker 'INTORG' or 'INTEND' (SOS markers are not supported)");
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
            MpsRow row = Row(line[field]);
            if (row.LastColumn == _column.Index)
            {
                source.Warn(line.Position, "the column {} has two entries in one row; they are added", _column.Name);
            }

            row.LastColumn = _column.Index;
            row.Terms.Add(new Monomial(_column.Index), line.FiniteNumber(field + 1));
        }
    }

    public MpsRow Row(ReadOnlySpan<char> name) => _rowsByName.TryGetValue(name, out MpsRow? row)
        ? row
        : throw line.Error($"the row {SourceText.Quote(name)} is not declared in ROWS");

    public Variable Column(int field) =>
        draft.Model.FindVariable(line[field]) ?? throw line.Error($"the column {line.Quote(field)} is not declared in COLUMNS");

    /// <summary>Hands the rows to the model, once all sections have been read.</summary>
    public void Finish(ObjectiveSense sense)
    {
        foreach ((Variable column, int position) in _markedColumns)
        {
            if (!draft.HasBound(column))
            {
                column.Upper = 1;
                source.Warn(position, "the integer column {} has no bounds; such columns are taken as binary", column.Name);
            }
        }

        foreach (MpsRow row in _rows)
        {
            if (row.Type != 'N')
            {
                (double lower, double upper) = row.Sides();
                draft.AddConstraint(row.Position, row.Name, lower, row.Terms.Build(), upper);
            }
            else if (row != Objective)
            {
                source.Warn(row.Position, "the row {} is of type N but is not the objective; such rows are left out", row.Name);
            }
        }

        Objective.Terms.Add(Monomial.One, -Objective.RightHandSide ?? 0);
        draft.SetObjective(Objective.Position, Objective.Terms.Build(), sense);
    }
}
