using System.Runtime.InteropServices;

namespace Bilinear.Polynomials;

/// <summary>Collects terms in any order, with repeats, and merges them into a <see cref="Polynomial"/>.</summary>
internal sealed class PolynomialBuilder
{
    private readonly List<Term> _terms = [];
    private double _constant;
    private bool _isAscending = true;

    public void Add(Monomial monomial, double coefficient)
    {
        if (monomial.Degree == 0)
        {
            _constant += coefficient;
        }
        else if (coefficient != 0)
        {
            _isAscending = _isAscending && (_terms.Count == 0 || _terms[^1].Monomial.CompareTo(monomial) <= 0);
            _terms.Add(new Term(monomial, coefficient));
        }
    }

    public void Add(Polynomial polynomial, double weight)
    {
        _constant += weight * polynomial.Constant;
        foreach ((Monomial monomial, double coefficient) in polynomial.Terms)
        {
            Add(monomial, weight * coefficient);
        }
    }

    /// <summary>Returns the sum so far and leaves the builder empty.</summary>
    public Polynomial Build()
    {
        Span<Term> terms = CollectionsMarshal.AsSpan(_terms);
        if (!_isAscending)
        {
            terms.Sort(static (left, right) => left.Monomial.CompareTo(right.Monomial));
        }

        int count = 0;
        for (int next = 0; next < terms.Length;)
        {
            (Monomial monomial, double coefficient) = terms[next++];
            while (next < terms.Length && terms[next].Monomial.Equals(monomial))
            {
                coefficient += terms[next++].Coefficient;
            }

            if (coefficient != 0)
            {
                terms[count++] = new Term(monomial, coefficient);
            }
        }

        var polynomial = new Polynomial(terms[..count].ToArray(), _constant);
        _terms.Clear();
        (_constant, _isAscending) = (0, true);
        return polynomial;
    }
}
