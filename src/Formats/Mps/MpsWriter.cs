using Bilinear.Formats.Reading;
using Bilinear.Formats.Writing;
using Bilinear.Polynomials;

namespace Bilinear.Formats.Mps;

/// <summary>Writes free MPS, aligned so that it is fixed MPS too when the names and numbers are short enough.</summary>
internal sealed class MpsWriter(ModelOutput output)
{
    private readonly TextWriter _writer = output.Writer;
    private readonly string[] _names = output.VariableNames(RepairName);
    private readonly WrittenRow[] _rows =
        output.Rows(RepairName, (lower, upper) => ReachesUp(lower, upper) || ReachesUp(-upper, -lower));

    public static void Write(ModelOutput output)
    {
        output.RequireQuadratic();
        new MpsWriter(output).WriteFile();
    }

    /// <summary>Blanks part the fields; a leading * or $ begins a comment; a quote begins a marker.</summary>
    private static string RepairName(string name)
    {
        string repaired = string.Concat(name.Select(character =>
            char.IsWhiteSpace(character) || char.IsControl(character) || char.IsSurrogate(character)
                ? '_'
                : character));
        return repaired[0] is '*' or '$' or '\'' ? "_" + repaired : repaired;
    }

    /// <summary>Whether a range above the lower side gives back the upper side exactly.</summary>
    private static bool ReachesUp(double lower, double upper) =>
        upper - lower is > 0 and < FormatLimits.Infinity && lower + (upper - lower) == upper;

    private static (string Type, double Side) Describe(WrittenRow row) => row switch
    {
        _ when row.Lower == row.Upper => ("E", row.Lower),
        { Lower: double.NegativeInfinity, Upper: double.PositiveInfinity } => ("G", -1e30),
        _ when double.IsInfinity(row.Upper) || ReachesUp(row.Lower, row.Upper) => ("G", row.Lower),
        _ => ("L", row.Upper),
    };

    private void WriteFile()
    {
        _writer.WriteLine($"NAME          {output.Title}".TrimEnd());
        _writer.Write(output.Model.Sense == ObjectiveSense.Maximize ? "OBJSENSE\n    MAX\n" : "");
        _writer.WriteLine("ROWS");
        for (int k = 0; k < _rows.Length; k++)
        {
            _writer.WriteLine($" {(k == 0 ? "N" : Describe(_rows[k]).Type)}  {_rows[k].Name}");
        }

        WriteColumns();
        WriteSides();
        _writer.WriteLine("BOUNDS");
        foreach (Variable variable in output.Model.Variables)
        {
            WriteBounds(variable);
        }

        WriteSets();
        for (int k = 0; k < _rows.Length; k++)
        {
            WriteQuadratic(_rows[k], isObjective: k == 0);
        }

        _writer.Write(output.Model.Indicators.Count > 0 ? "INDICATORS\n" : "");
        foreach (WrittenRow row in _rows.Where(row => row.Indicator is not null))
        {
            WriteEntry("IF", row.Name, _names[row.Indicator!.Binary.Index], row.Indicator.Value ? 1 : 0);
        }

        _writer.WriteLine("ENDATA");
    }

    private void WriteSets()
    {
        // Under a set named by a number, the heading would read as a member named S1.
        string[] names = output.SetNames(name => NumberParser.TryParse(name, out _) ? "_" + name : RepairName(name));
        _writer.Write(names.Length > 0 ? "SOS\n" : "");
        foreach ((SpecialOrderedSet set, string name) in output.Model.Sets.Zip(names))
        {
            _writer.WriteLine($" S{set.Type} {name}");
            foreach ((int place, Variable member) in set.Variables.Index())
            {
                _writer.WriteLine($"    {_names[member.Index],-8}  {place + 1}");
            }
        }
    }

    private void WriteColumns()
    {
        _writer.WriteLine("COLUMNS");
        List<(int Row, double Value)>?[] columns = LinearTermsByColumn();
        bool isWithinMarkers = false;
        foreach (Variable variable in output.Model.Variables)
        {
            if (variable.IsIntegral != isWithinMarkers)
            {
                isWithinMarkers = variable.IsIntegral;
                WriteMarker(isWithinMarkers ? "INTORG" : "INTEND");
            }

            // A column is declared by its entries, so one that has none is given a zero.
            foreach ((int row, double value) in columns[variable.Index] ?? [(0, 0)])
            {
                WriteEntry("", _names[variable.Index], _rows[row].Name, value);
            }
        }

        if (isWithinMarkers)
        {
            WriteMarker("INTEND");
        }
    }

    private List<(int Row, double Value)>?[] LinearTermsByColumn()
    {
        var columns = new List<(int Row, double Value)>?[_names.Length];
        for (int row = 0; row < _rows.Length; row++)
        {
            foreach ((Monomial monomial, double coefficient) in _rows[row].Body.Terms)
            {
                if (monomial.Degree == 1)
                {
                    (columns[monomial[0]] ??= []).Add((row, coefficient));
                }
            }
        }

        return columns;
    }

    private void WriteSides()
    {
        _writer.WriteLine("RHS");
        for (int k = 0; k < _rows.Length; k++)
        {
            if ((k == 0 ? -_rows[0].Body.Constant : Describe(_rows[k]).Side) is not 0 and double side)
            {
                WriteEntry("", "RHS", _rows[k].Name, side);
            }
        }

        WrittenRow[] ranges = Array.FindAll(_rows, row => row.Upper - row.Lower is > 0 and < double.PositiveInfinity);
        _writer.Write(ranges.Length > 0 ? "RANGES\n" : "");
        foreach (WrittenRow row in ranges)
        {
            WriteEntry("", "RANGE", row.Name, row.Upper - row.Lower);
        }
    }

    /// <summary>Spells out what readers disagree on: an integer's upper bound, and zero below a negative one.</summary>
    private void WriteBounds(Variable variable)
    {
        string name = _names[variable.Index];
        (double lower, double upper) = output.Bounds(variable);
        if (!variable.IsSemi && (lower == upper || (double.IsInfinity(lower) && double.IsInfinity(upper))))
        {
            WriteBound(lower == upper ? "FX" : "FR", name, lower);
            return;
        }

        if (lower != 0 || upper < 0)
        {
            WriteBound(double.IsFinite(lower) ? "LO" : "MI", name, lower);
        }

        if (variable.IsSemi)
        {
            WriteBound("SC", name, double.IsFinite(upper) ? upper : 1e30);
        }
        else if (double.IsFinite(upper) || variable.IsIntegral)
        {
            WriteBound(double.IsFinite(upper) ? "UP" : "PL", name, upper);
        }
    }

    /// <summary>QUADOBJ holds one triangle of Q in x'Qx / 2; QCMATRIX holds all of Q in x'Qx.</summary>
    private void WriteQuadratic(WrittenRow row, bool isObjective)
    {
        if (row.Body.Degree < 2)
        {
            return;
        }

        _writer.WriteLine(isObjective ? "QUADOBJ" : $"QCMATRIX      {row.Name}");
        foreach ((Monomial monomial, double coefficient) in row.Body.Terms)
        {
            if (monomial.Degree == 2)
            {
                bool isSquare = monomial[0] == monomial[1];
                double entry = (isObjective ? 2 : 1) * (isSquare ? 1 : 0.5) * coefficient;
                WriteEntry("", _names[monomial[0]], _names[monomial[1]], entry);
                if (!isSquare && !isObjective)
                {
                    WriteEntry("", _names[monomial[1]], _names[monomial[0]], entry);
                }
            }
        }
    }

    private void WriteMarker(string marker) => _writer.WriteLine($"    MARKER    'MARKER'                 '{marker}'");

    private void WriteBound(string type, string name, double value) =>
        WriteEntry(type, "BOUND", name, double.IsFinite(value) ? value : null);

    private void WriteEntry(string type, string first, string second, double? value) => _writer.WriteLine(
        value is double number
            ? $" {type,-2} {first,-8}  {second,-8}  {output.Number(number)}"
            : $" {type} {first,-8}  {second}");
}
