namespace Bilinear;

/// <summary>How a product of three or more variables is relaxed. It changes the bounds, never the optimum.</summary>
public enum Grouping
{
    /// <summary>
    /// An order of the factors that suits the signs and widths of their bounds, with the cuts of the hull.
    /// </summary>
    Auto,

    /// <summary>((x1 x2) x3) x4, with McCormick's envelope on each product.</summary>
    Chain,

    /// <summary>(x1 x2)(x3 x4), with McCormick's envelope on each product.</summary>
    Pairs,

    /// <summary>(x1 x2 x3) x4, with the convex hull of the first three.</summary>
    Trilinear,

    /// <summary>The convex hull of each whole term, and of small groups of terms taken together.</summary>
    Hull,
}
