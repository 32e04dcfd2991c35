namespace Bilinear.LinearAlgebra.Dense;

internal static class BudgetExtensions
{
    private const int VectorisedMultiplyAddsPerUnit = 8;

    /// <summary>Spends the work of so many vectorised multiply-adds, and says whether to go on.</summary>
    public static bool Allows(this Budget? budget, long multiplyAdds)
    {
        budget?.Spend(1 + multiplyAdds / VectorisedMultiplyAddsPerUnit);
        return budget is not { IsExhausted: true };
    }
}
