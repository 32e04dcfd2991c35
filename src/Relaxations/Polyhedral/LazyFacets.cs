using Bilinear.Relaxations.Envelopes;
using Bilinear.Relaxations.Lifting;
using Bilinear.Solvers;

namespace Bilinear.Relaxations.Polyhedral;

/// <summary>
/// The facets that are no permanent rows: tangents to squares, and the sides of a product's envelope that matter only
/// once a cut uses its column.
/// </summary>
internal sealed class LazyFacets(LiftedProgram lifted)
{
    /// <summary>
    /// A square gets a tangent if its error is at least this share of the largest error of any product.
    /// </summary>
    private const double TangentShare = 0.01;

    /// <summary>The sides from which some cut has needed each column to be held.</summary>
    private readonly Sides[] _sidesInCuts = new Sides[lifted.Space.ColumnCount];

    /// <summary>Adds facets to the separators' cuts of this round.</summary>
    public void Separate(LiftedPoint point, ProductErrors errors, CutSink cuts)
    {
        for (int k = 0; k < cuts.Count; k++)
        {
            foreach ((int column, double coefficient) in cuts[k].Terms)
            {
                _sidesInCuts[column] |= coefficient < 0 ? Sides.Below : Sides.Above;
            }
        }

        double largest = 0;
        for (int column = lifted.Space.VariableCount; column < _sidesInCuts.Length; column++)
        {
            largest = Math.Max(largest, errors[column]);
        }

        Span<LinearTerm> terms = stackalloc LinearTerm[Facet.TermCount];
        for (int column = lifted.Space.VariableCount; column < _sidesInCuts.Length; column++)
        {
            Product product = lifted.Space.ProductAt(column);
            Sides side = point.Residual(column) < 0 ? Sides.Below : Sides.Above;
            bool needsTangent = product.IsSquare && side == Sides.Below && errors[column] > TangentShare * largest;
            if (needsTangent || (side & _sidesInCuts[column] & ~lifted.NeededSides(column)) != Sides.None)
            {
                Facet facet = ProductEnvelope.Deepest(
                    point, product, side == Sides.Below, lifted.Program.IsInteger[product.First]);
                cuts.Add(point, facet.Terms(column, product, terms), facet.Lower);
            }
        }
    }
}
