namespace Bilinear;

/// <summary>How a relaxation treats a principal block of a quadratic form.</summary>
public enum BlockTreatment
{
    /// <summary>The block is convex, or zero, and is kept as it is.</summary>
    Convex,

    /// <summary>The block has few negative eigenvalues, whose squares are replaced by secants.</summary>
    DifferenceOfConvex,

    /// <summary>The block's products are lifted, and held by McCormick's inequalities.</summary>
    Lifted,
}
