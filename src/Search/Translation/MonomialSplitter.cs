using Bilinear.Polynomials;

namespace Bilinear.Search.Translation;

/// <summary>
/// Chooses the two factors of a monomial. Applied again to each factor, it gives the monomial's grouping.
/// </summary>
/// <remarks>
/// A square is split into equal halves, which keeps it convex. Otherwise the power of each variable stays whole, so
/// that it gets its own envelope, and the grouping arranges those powers.
/// </remarks>
internal sealed class MonomialSplitter(Model model, ProgramDraft draft, Grouping grouping)
{
    /// <summary>
    /// The relative width from which two factors of one sign do better as a pair than at the end of a chain.
    /// </summary>
    private const double WideEnoughToPair = 0.6;

    private SharedPairs Shared => field ??= new SharedPairs(
        model.Constraints.Select(row => row.Body).Append(model.Objective).Select(function => function.Factored.Rest));

    public (Monomial Left, Monomial Right) Split(Monomial monomial)
    {
        if (grouping == Grouping.Auto && Shared.Split(monomial) is { } pairs)
        {
            return pairs;
        }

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

        (powers, bool isPaired) = grouping == Grouping.Auto ? Arrange(powers) : (powers, grouping == Grouping.Pairs);
        int leftCount = isPaired ? (powers.Length + 1) / 2 : powers.Length - 1;
        return (Product(powers[..leftCount]), Product(powers[leftCount..]));
    }

    private static Monomial Product(IEnumerable<int[]> powers) => Monomial.Of([.. powers.SelectMany(power => power)]);

    /// <summary>
    /// The arrangement whose McCormick rows tend to enclose the least volume: a chain from the widest factor to the
    /// narrowest, except that a lone factor with both signs goes last, and two such are paired beside two wide ones.
    /// </summary>
    private (int[][] Powers, bool IsPaired) Arrange(int[][] powers)
    {
        int[][] sorted = [.. powers.OrderByDescending(RelativeWidth)];
        return sorted.Count(power => RelativeWidth(power) > 1) switch
        {
            1 => ([.. sorted[1..], sorted[0]], false),
            2 => (sorted, sorted.Length == 4 && RelativeWidth(sorted[^1]) >= WideEnoughToPair),
            _ => (sorted, false),
        };
    }

    /// <summary>
    /// The width of a power's range over its magnitude: above one if it has both signs, and two at most.
    /// </summary>
    private double RelativeWidth(int[] power)
    {
        (double lower, double upper) = draft.Ranges[power[0]];
        double ratio = lower == upper ? 1 : upper == -lower ? -1 : upper > -lower ? lower / upper : upper / lower;
        return 1 - Math.Pow(power.Length % 2 == 0 ? Math.Max(ratio, 0) : ratio, power.Length);
    }
}
