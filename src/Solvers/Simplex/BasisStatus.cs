namespace Bilinear.Solvers.Simplex;

/// <summary>Where a column, or the activity of a row, stands in a basis.</summary>
internal enum BasisStatus : byte
{
    Basic,
    AtLower,
    AtUpper,

    /// <summary>Nonbasic at zero, with no bound near enough to stand on.</summary>
    Free,
}
