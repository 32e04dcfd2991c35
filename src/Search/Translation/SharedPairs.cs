using System.Runtime.InteropServices;
using Bilinear.Polynomials;

namespace Bilinear.Search.Translation;

/// <summary>Finds the pairs of variables that many terms of degree four have in common.</summary>
/// <remarks>
/// A dense quartic is a quadratic in few such pairs. That takes far fewer auxiliaries than a grouping chosen term by
/// term, and suits the semidefinite engine.
/// </remarks>
internal sealed class SharedPairs
{
    /// <summary>A pair is worth sharing if it divides this many terms.</summary>
    private const int FewestTerms = 5;

    private readonly Dictionary<Monomial, int> _termCounts = [];

    public SharedPairs(IEnumerable<Polynomial> polynomials)
    {
        foreach (Polynomial polynomial in polynomials.Where(polynomial => polynomial.Degree >= 4))
        {
            foreach (Monomial pair in polynomial.Terms.ToArray().SelectMany(term =>
                Pairings(term.Monomial).SelectMany(pairing => (Monomial[])[pairing.Left, pairing.Right]).Distinct()))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_termCounts, pair, out _)++;
            }
        }
    }

    /// <summary>
    /// The split of a monomial of degree four whose rarer pair is the commonest, if that is worth sharing.
    /// </summary>
    public (Monomial Left, Monomial Right)? Split(Monomial monomial) => Pairings(monomial)
        .Where(pairing => Rarer(pairing) >= FewestTerms)
        .OrderByDescending(Rarer)
        .Select(pairing => ((Monomial, Monomial)?)pairing)
        .FirstOrDefault();

    private static (Monomial Left, Monomial Right)[] Pairings(Monomial monomial) =>
        monomial.Variables() is [int a, int b, int c, int d]
        ? [(new(a, b), new(c, d)), (new(a, c), new(b, d)), (new(a, d), new(b, c))]
        : [];

    private int Rarer((Monomial Left, Monomial Right) pairing) =>
        Math.Min(_termCounts.GetValueOrDefault(pairing.Left), _termCounts.GetValueOrDefault(pairing.Right));
}
