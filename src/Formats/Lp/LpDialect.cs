namespace Bilinear.Formats.Lp;

/// <summary>The two formats that share the sections of an LP file. They differ in how a product is written.</summary>
internal enum LpDialect
{
    /// <summary>Degree two at most, with products in square brackets: <c>[ 2 x * y ] / 2</c>.</summary>
    Lp,

    /// <summary>Any degree, with factors side by side: <c>2 x^3 y</c>.</summary>
    Pip,
}
