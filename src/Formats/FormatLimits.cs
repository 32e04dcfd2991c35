namespace Bilinear.Formats;

/// <summary>The limits and conventions that all formats share.</summary>
internal static class FormatLimits
{
    /// <summary>The most bytes in a file after decompression. It is just below the longest string of .NET.</summary>
    public const int FileBytes = 1_000_000_000;

    /// <summary>The most characters in a name that is read.</summary>
    public const int NameLength = 4096;

    /// <summary>The most characters in a name that is written, which is what CPLEX and Gurobi read.</summary>
    public const int WrittenNameLength = 255;

    /// <summary>A bound or right-hand side of this size or more stands for infinity, as in other solvers.</summary>
    public const double Infinity = 1e20;
}
