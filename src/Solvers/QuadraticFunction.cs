namespace Bilinear.Solvers;

/// <summary>The term Coefficient · x[Variable].</summary>
internal readonly record struct LinearTerm(int Variable, double Coefficient);

/// <summary>The term Coefficient · x[First] · x[Second], with First ≤ Second and no factor of one half.</summary>
internal readonly record struct ProductTerm(int First, int Second, double Coefficient)
{
    public bool IsSquare => First == Second;
}

/// <summary>A polynomial of degree two at most. No term occurs twice, and the arrays are never changed.</summary>
internal sealed record QuadraticFunction(LinearTerm[] Linear, ProductTerm[] Products, double Constant = 0)
{
    public bool IsLinear => Products.Length == 0;

    public int TermCount => Linear.Length + Products.Length;

    public double Evaluate(ReadOnlySpan<double> point)
    {
        double sum = Constant;
        foreach ((int variable, double coefficient) in Linear)
        {
            sum += coefficient * point[variable];
        }

        foreach ((int first, int second, double coefficient) in Products)
        {
            sum += coefficient * point[first] * point[second];
        }

        return sum;
    }

    /// <summary>Adds weight · ∇f(point) to the destination.</summary>
    public void AddGradient(ReadOnlySpan<double> point, double weight, Span<double> destination)
    {
        foreach ((int variable, double coefficient) in Linear)
        {
            destination[variable] += weight * coefficient;
        }

        foreach ((int first, int second, double coefficient) in Products)
        {
            destination[first] += weight * coefficient * point[second];
            destination[second] += weight * coefficient * point[first];
        }
    }
}
