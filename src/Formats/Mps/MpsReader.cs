using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Mps;

/// <summary>Reads an MPS file: finds its sections, and hands each line to the reader of its section.</summary>
internal sealed class MpsReader
{
    private const int LongestKeyword = 10;

    private readonly SourceText _source;
    private readonly bool _isFixed;
    private readonly MpsLine _line;
    private readonly ModelDraft _draft;
    private readonly MpsMatrix _matrix;
    private ObjectiveSense? _sense;
    private (int Position, string Name)? _objectiveName;
    private bool _hasRows;
    private bool _hasLine;

    private MpsReader(SourceText source, bool isFixed)
    {
        (_source, _isFixed) = (source, isFixed);
        (_line, _draft) = (new MpsLine(source), new ModelDraft(source));
        _matrix = new MpsMatrix(source, _line, _draft);
    }

    /// <summary>Reads the free layout or, failing that, the fixed one, which differs if a name holds a space.</summary>
    /// <remarks>If both fail, the error is that of the layout that got further.</remarks>
    public static Model Read(SourceText source)
    {
        try
        {
            return new MpsReader(source, isFixed: false).ReadFile();
        }
        catch (ModelFileException asFree)
        {
            try
            {
                source.Restart();
                return new MpsReader(source, isFixed: true).ReadFile();
            }
            catch (ModelFileException asFixed) when (asFixed.Line <= asFree.Line)
            {
                throw asFree;
            }
        }
    }

    private Model ReadFile()
    {
        for (_hasLine = _line.MoveNext(); _hasLine && !_line.Is(0, "ENDATA");)
        {
            ReadSection();
        }

        if (!_hasLine)
        {
            throw _source.Error(_source.LastPosition, "the file ends without ENDATA; it may be cut short");
        }

        _line.Require(_hasRows, "a ROWS section");
        _line.Require(!_line.MoveNext(), "nothing after ENDATA");
        _matrix.Finish(_sense ?? SenseOfComment());
        return _draft.Finish();
    }

    private void ReadSection()
    {
        switch (_line.Keyword(0, stackalloc char[LongestKeyword]))
        {
            case "NAME":
                _draft.Model.Name = _source.Name(_line.Position, _line.Argument);
                _hasLine = _line.MoveNext();
                break;
            case "OBJSENSE" or "OBJSENS":
                ReadSetting(ReadSense);
                break;
            case "OBJNAME":
                _line.Require(!_hasRows, "OBJNAME before ROWS");
                ReadSetting(name => _objectiveName = (_line.Position, name));
                break;
            case "ROWS" or "LAZYCONS":
                ReadRows();
                break;
            case "COLUMNS":
                ReadLines(_matrix.ReadColumn);
                break;
            case "RHS":
                ReadLines(NewVectorSection().ReadRightHandSides);
                break;
            case "RANGES":
                ReadLines(NewVectorSection().ReadRanges);
                break;
            case "BOUNDS":
                ReadLines(NewVectorSection().ReadBound);
                break;
            case "QUADOBJ" or "QSECTION":
                ReadQuadratic(weight: 0.5, listsOneTriangle: true);
                break;
            case "QMATRIX":
                ReadQuadratic(weight: 0.5, listsOneTriangle: false);
                break;
            case "QCMATRIX":
                _line.Require(_line.Count > 1, "QCMATRIX and the name of a row");
                ReadQuadratic(weight: 1, listsOneTriangle: false);
                break;
            case "SOS":
                ReadLines(new MpsLogicSections(_source, _line, _matrix, _draft).ReadSetLine, hasShortLines: true);
                break;
            case "INDICATORS":
                ReadLines(new MpsLogicSections(_source, _line, _matrix, _draft).ReadIndicator);
                break;
            default:
                _line.Require(_hasRows, "a section such as NAME or ROWS");
                _line.Require(!_line.IsIndented, "more fields");
                throw _line.Error(_line.IsLast
                    ? $"the file ends with {_line.Quote(0)} in place of ENDATA; it may be cut short"
                    : $"the section {_line.Quote(0)} is not supported");
        }
    }

    /// <summary>
    /// Reads the lines up to the next section. Where data may be as short as a heading, it is indented.
    /// </summary>
    private void ReadLines(Action readLine, bool hasShortLines = false)
    {
        while ((_hasLine = _line.MoveNext()) && ((hasShortLines && _line.IsIndented) || !IsSectionHeading()))
        {
            if (_isFixed)
            {
                _line.SplitAtColumns();
            }

            readLine();
        }
    }

    /// <summary>No line of data has just one field, so headings are found even if the indentation is lost.</summary>
    private bool IsSectionHeading() => _line.Count == 1 || ((_line.Count == 2 || !_line.IsIndented) && TakesArgument());

    private bool TakesArgument() => _line.Keyword(0, stackalloc char[LongestKeyword])
        is "OBJSENSE" or "OBJSENS" or "OBJNAME" or "QSECTION" or "QCMATRIX" or "CSECTION";

    /// <summary>Reads a section with one value, on the line of its keyword or on the next.</summary>
    private void ReadSetting(Action<string> set)
    {
        bool isInline = _line.Count > 1;
        _line.Require(isInline || _line.MoveNext(), "a value after the keyword");
        set(_source.Name(_line.Position, isInline ? _line.Argument : _line.Content));
        _hasLine = _line.MoveNext();
    }

    private void ReadSense(string word) => _sense = word.ToUpperInvariant() switch
    {
        "MIN" or "MINIMIZE" or "MINIMISE" => ObjectiveSense.Minimize,
        "MAX" or "MAXIMIZE" or "MAXIMISE" => ObjectiveSense.Maximize,
        _ => throw _line.Error($"expected MIN or MAX, but found {SourceText.Quote(word)}"),
    };

    /// <summary>PuLP records the sense only in a comment on the first line.</summary>
    private ObjectiveSense SenseOfComment()
    {
        if (!_source.Text.StartsWith("*SENSE:Maximize", StringComparison.OrdinalIgnoreCase))
        {
            return ObjectiveSense.Minimize;
        }

        _source.Warn(0, "the file has no OBJSENSE; it is maximised, as its first comment says");
        return ObjectiveSense.Maximize;
    }

    private void ReadRows()
    {
        _hasRows = true;
        ReadLines(_matrix.ReadRow);
        if (_objectiveName is (int position, string name))
        {
            _matrix.ChooseObjective(position, name);
        }
    }

    private void ReadQuadratic(double weight, bool listsOneTriangle)
    {
        MpsRow row = _line.Count > 1 ? _matrix.Row(_line.Argument) : _matrix.Objective;
        if (row.Quadratic is not null)
        {
            throw _line.Error($"the row {SourceText.Quote(row.Name)} has a second quadratic section; keep one of them");
        }

        var section = new MpsQuadraticSection(_source, _line, _matrix, weight, listsOneTriangle);
        ReadLines(section.ReadEntry);
        row.Quadratic = section.Finish();
    }

    private MpsVectorSection NewVectorSection() => new(_source, _line, _matrix, _draft);
}
