using Bilinear.Relaxations.Lifting;
using Bilinear.Relaxations.Polynomials;

namespace Bilinear.Cuts.Polynomials;

/// <summary>Lists the separators that a grouping adds to McCormick's rows.</summary>
internal static class PolynomialCuts
{
    public static IEnumerable<ISeparator> For(Auxiliaries auxiliaries, LiftedSpace space)
    {
        if (auxiliaries.Defined.Length == 0)
        {
            yield break;
        }

        var columns = new ColumnMonomials(auxiliaries, space);
        if (columns.Powers.Count > 0)
        {
            yield return new PowerSeparator(columns.Powers);
        }

        TermGroup[] groups = [.. Terms(columns, auxiliaries.Grouping), .. Groups(columns, auxiliaries.Grouping)];
        if (groups.Length > 0)
        {
            yield return new HullSeparator(groups);
        }
    }

    /// <summary>The terms that get the facets of their own hull.</summary>
    public static IEnumerable<TermGroup> Terms(ColumnMonomials columns, Grouping grouping)
    {
        int mostFactors = grouping switch
        {
            Grouping.Chain or Grouping.Pairs => 2,
            Grouping.Trilinear => 3,
            _ => ColumnMonomials.MostFactors,
        };
        return columns.Products.Where(product => product.Factors.Length > 2 && product.Factors.Length <= mostFactors)
            .Select(TermGroup.Of);
    }

    private static List<TermGroup> Groups(ColumnMonomials columns, Grouping grouping) =>
        grouping == Grouping.Hull ? TermGroup.Cover(columns.Products) : [];
}
