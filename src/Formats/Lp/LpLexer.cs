using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Lp;

/// <summary>Splits an LP or PIP file into tokens, which are positions in its text.</summary>
internal sealed class LpLexer
{
    private readonly SourceText _source;
    private readonly string _text;
    private readonly Model _model;
    private LpToken _previous;

    public LpLexer(SourceText source, Model model)
    {
        (_source, _text, _model) = (source, source.Text, model);
        Current = Scan(0);
    }

    public LpToken Current { get; private set; }

    public ReadOnlySpan<char> Word => WordOf(Current);

    public bool IsAtLabel => Current.Kind == LpTokenKind.Name && FindColon() is not null;

    /// <summary>The first position from the given one that holds a visible character or ends the line.</summary>
    public static int SkipBlanks(ReadOnlySpan<char> text, int position)
    {
        while (position < text.Length && text[position] != '\n' && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        return position;
    }

    public ReadOnlySpan<char> WordOf(LpToken token) => _text.AsSpan(token.Start, token.End - token.Start);

    public LpToken After(LpToken token) => Scan(token.End);

    /// <summary>The token after the signed number that begins with the given token, or null if none does.</summary>
    public LpToken? AfterNumber(LpToken token)
    {
        token = token.IsSign ? After(token) : token;
        return token.Kind == LpTokenKind.Number || NumberParser.IsInfinity(WordOf(token)) ? After(token) : null;
    }

    public void Advance()
    {
        (_previous, Current) = (Current, After(Current));
        _source.Advance(Current.End - _previous.End);
    }

    public bool Accept(LpTokenKind kind)
    {
        bool matches = Current.Kind == kind;
        if (matches)
        {
            Advance();
        }

        return matches;
    }

    /// <summary>Takes "name:" if it comes next.</summary>
    public string? AcceptLabel()
    {
        if (FindColon() is not int colon)
        {
            return null;
        }

        string name = _source.Name(Current.Start, _text.AsSpan(Current.Start..colon).TrimEnd());
        Current = Current with { End = colon + 1 };
        Advance();
        return name;
    }

    /// <summary>The error for finding the current token in place of what was expected.</summary>
    public ModelFileException Unexpected(string expected)
    {
        string cause = Current.Kind switch
        {
            LpTokenKind.EndOfFile => $"expected {expected}, but the file ends; it may be cut short",
            LpTokenKind.Implies => "an indicator constraint must have the form 'binary = 1 -> constraint'",
            _ when Word is "," && char.IsAsciiDigit(At(Current.End)) =>
                "a number has a comma" + SourceText.CommaAdvice,
            _ when Word is "(" => "parentheses are not supported; sums must be multiplied out",
            _ when Word is [> '~' or < ' '] => $"expected {expected}, but found '{Word}' (U+{(int)Word[0]:X4})",
            _ => $"expected {expected}, but found {SourceText.Quote(Word)}",
        };

        // What is missing at the end of a section belongs on its last line, not on the line of the next keyword.
        return _source.Error(Current.EndsSection && _previous.End > 0 ? _previous.Start : Current.Start, cause);
    }

    /// <summary>The colon after the next word. It marks a label, which may so hold any characters.</summary>
    private int? FindColon()
    {
        int end = Current.Kind == LpTokenKind.Name ? Current.End : Current.Start;
        while (!char.IsWhiteSpace(At(end)) && At(end) is not (':' or '\\' or '<' or '>' or '=' or '\0'))
        {
            end++;
        }

        end = SkipBlanks(_text, end);
        return !Current.EndsSection && At(end) == ':' ? end : null;
    }

    private char At(int position) => position < _text.Length ? _text[position] : '\0';

    private LpToken Scan(int position)
    {
        bool isFirst = position == 0, startsLine = isFirst;
        for (char next; char.IsWhiteSpace(next = At(position)) || next == '\\';)
        {
            startsLine |= next == '\n';
            position = next == '\\' ? _source.EndOfLine(position) : position + 1;
        }

        (LpTokenKind kind, int end) = At(position) switch
        {
            _ when position == _text.Length => (LpTokenKind.EndOfFile, position),
            >= '0' and <= '9' or '.' => (LpTokenKind.Number, EndOfNumber(position)),
            '+' => (LpTokenKind.Plus, position + 1),
            '-' => At(position + 1) == '>' ? (LpTokenKind.Implies, position + 2) : (LpTokenKind.Minus, position + 1),
            '*' => At(position + 1) == '*' ? (LpTokenKind.Power, position + 2) : (LpTokenKind.Times, position + 1),
            '^' => (LpTokenKind.Power, position + 1),
            '/' => (LpTokenKind.Divide, position + 1),
            '[' => (LpTokenKind.Open, position + 1),
            ']' => (LpTokenKind.Close, position + 1),
            '<' or '>' or '=' => ScanRelation(position),
            char first when LpNames.CanStart(first) => (LpTokenKind.Name, LpNames.EndOfName(_text, position)),
            _ => (LpTokenKind.Other, position + 1),
        };
        var token = new LpToken(kind, position, end, startsLine);
        return startsLine && kind == LpTokenKind.Name ? AsKeyword(token, isFirst) : token;
    }

    private (LpTokenKind Kind, int End) ScanRelation(int position) => _text.AsSpan(position) switch
    {
        ['<', '-', '>', ..] => (LpTokenKind.Implies, position + 3),
        ['<', '=', ..] or ['=', '<', ..] => (LpTokenKind.AtMost, position + 2),
        ['>', '=', ..] or ['=', '>', ..] => (LpTokenKind.AtLeast, position + 2),
        ['=', '=', ..] => (LpTokenKind.Equal, position + 2),
        ['<', ..] => (LpTokenKind.AtMost, position + 1),
        ['>', ..] => (LpTokenKind.AtLeast, position + 1),
        _ => (LpTokenKind.Equal, position + 1),
    };

    private int EndOfNumber(int position)
    {
        while (At(position) is (>= '0' and <= '9') or '.')
        {
            position++;
        }

        // An e with no digits after it begins a name, as in 2ex.
        int exponent = At(position + 1) is '+' or '-' ? position + 2 : position + 1;
        if (At(position) is 'e' or 'E')
        {
            while (char.IsAsciiDigit(At(exponent)))
            {
                position = ++exponent;
            }
        }

        return position;
    }

    /// <summary>A keyword first on its line opens a section, unless used as a name: "gen: x", "bin >= 1".</summary>
    private LpToken AsKeyword(LpToken name, bool isFirst)
    {
        LpSection section = LpKeywords.Match(_text.AsSpan(name.Start), out int length);
        if (section == LpSection.None)
        {
            return name;
        }

        int end = name.Start + length, next = SkipBlanks(_text, end);
        bool isPhrase = end > name.End;
        if (At(next) == ':' && (isPhrase || isFirst))
        {
            return name with { Kind = LpTokenKind.Section, End = next + 1, Section = section };
        }

        bool standsAlone = (name.Start == 0 || _text[name.Start - 1] == '\n') && At(next) is '\n' or '\\' or '\0';
        bool isVariable = !isPhrase && _model.FindVariable(WordOf(name)) is not null;
        if (At(next) is ':' or '<' or '>' or '=' || (isVariable && !standsAlone))
        {
            return name;
        }

        if (isVariable)
        {
            _source.Warn(name.Start, "{} is taken as a keyword; indent it to mean the variable", WordOf(name));
        }

        return name with { Kind = LpTokenKind.Section, End = end, Section = section };
    }
}
