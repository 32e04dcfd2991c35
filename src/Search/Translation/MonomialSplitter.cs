using Bilinear.Polynomials;
using Bilinear.Relaxations;

namespace Bilinear.Search.Translation;

/// <summary>Chooses the two factors of a monomial. Applied again to each factor, it gives the monomial's grouping.</summary>
/// <remarks>
/// A square is split into equal halves, which keeps it convex. Otherwise the power of each variable stays whole, so
/// that it gets its own envelope, and the grouping arranges those powers.
/// </remarks>
internal sealed class MonomialSplitter(IReadOnlyList<Interval> ranges, Grouping grouping)
{
    public (Monomial Left, Monomial Right) Split(Monomial monomial)
    {
        int[] factors = monomial.Variables();
        int[][] powers = [.. factors.GroupBy(variable => variable).Select(power => power.ToArray())];
        if (Array.TrueForAll(powers, power => power.Length % 2 == 0))
        {
            Monomial root = Product(powers.Select(power => power[..(power.Length / 2)]));
            return (root, root);
        }

        if (powers.Length == 1)
        {
            return (Monomial.Of(factors.AsSpan(1)), new Monomial(factors[0]));
        }

        int leftCount = grouping switch
        {
            Grouping.Auto => Arrange(ref powers),
            Grouping.Pairs => (powers.Length + 1) / 2,
            _ => powers.Length - 1,
        };
        return (Product(powers[..leftCount]), Product(powers[leftCount..]));
    }

    private static Monomial Product(IEnumerable<int[]> powers) => Monomial.Of([.. powers.SelectMany(power => power)]);

    private int Arrange(ref int[][] powers)
    {
        powers = [.. powers.OrderByDescending(RelativeWidth)];
        int mixedSigns = powers.Count(power => RelativeWidth(power) > 1);
        if (mixedSigns == 1)
        {
            powers = [.. powers[1..], powers[0]];
        }

        return mixedSigns >= 2 && mixedSigns < powers.Length ? mixedSigns : powers.Length - 1;
    }

    /// <summary>The width of a power's range over its magnitude: above one if it has both signs, and two at most.</summary>
    private double RelativeWidth(int[] power)
    {
        Interval range = ranges[power[0]];
        if (!range.IsFinite)
        {
            return range.Lower < 0 && range.Upper > 0 && power.Length % 2 == 1 ? 2 : 1;
        }

        double near = range.Upper > -range.Lower ? range.Lower / range.Upper : range.Upper / range.Lower;
        return range.IsPoint ? 0 : 1 - Math.Pow(power.Length % 2 == 0 ? Math.Max(near, 0) : near, power.Length);
    }
}
