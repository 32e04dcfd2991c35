namespace Bilinear.Formats.Lp;

internal enum LpTokenKind
{
    EndOfFile,
    Section,
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Power,
    Divide,
    Open,
    Close,
    AtMost,
    AtLeast,
    Equal,
    Implies,
    Other,
}

/// <summary>The characters from Start up to End, and whether they come first on their line.</summary>
internal readonly record struct LpToken(
    LpTokenKind Kind, int Start, int End, bool StartsLine, LpSection Section = default)
{
    public bool IsSign => Kind is LpTokenKind.Plus or LpTokenKind.Minus;

    public bool IsRelation => Kind is LpTokenKind.AtMost or LpTokenKind.AtLeast or LpTokenKind.Equal;

    public bool EndsSection => Kind is LpTokenKind.Section or LpTokenKind.EndOfFile;
}
