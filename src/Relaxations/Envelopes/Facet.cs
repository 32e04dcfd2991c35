using Bilinear.Relaxations.Lifting;
using Bilinear.Solvers;

namespace Bilinear.Relaxations.Envelopes;

/// <summary>
/// The row Sign · w + FirstSlope · x + SecondSlope · y ≥ Lower on a product w = xy. A sign of +1 bounds w from below.
/// </summary>
internal readonly record struct Facet(double Sign, double FirstSlope, double SecondSlope, double Lower)
{
    /// <summary>The most terms that a facet has.</summary>
    public const int TermCount = 3;

    /// <summary>A row that says nothing, which stands in where an infinite bound leaves no facet.</summary>
    public static Facet None => new(1, 0, 0, double.NegativeInfinity);

    public bool Exists => double.IsFinite(Lower);

    /// <summary>
    /// Writes the row's terms for the product in a column, and returns the part of the span that they fill.
    /// </summary>
    public Span<LinearTerm> Terms(int column, Product product, Span<LinearTerm> destination)
    {
        destination[0] = new LinearTerm(product.First, FirstSlope);
        if (product.IsSquare)
        {
            destination[1] = new LinearTerm(column, Sign);
            return destination[..2];
        }

        destination[1] = new LinearTerm(product.Second, SecondSlope);
        destination[2] = new LinearTerm(column, Sign);
        return destination[..TermCount];
    }
}
