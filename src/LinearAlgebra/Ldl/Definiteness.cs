namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>Tests a sparse symmetric matrix for positive definiteness by factoring it.</summary>
internal static class Definiteness
{
    /// <summary>Whether every pivot of A + shift·I is positive. It is false too if the budget runs out.</summary>
    /// <remarks>Repeated entries add up.</remarks>
    public static bool IsPositiveDefinite(
        int order, ReadOnlySpan<(int Row, int Column, double Value)> upperTriangle, double shift, Budget budget)
    {
        var matrix = SymmetricMatrix.FromTriangle(order, upperTriangle);
        return Array.TrueForAll(matrix.Diagonal, entry => entry + shift > 0)
            && SparseLdl.Analyse(matrix, new sbyte[order], budget) is { } factors
            && factors.Factor([.. Enumerable.Repeat(shift, order)], budget)
            && factors.Inertia.Positive == order;
    }
}
