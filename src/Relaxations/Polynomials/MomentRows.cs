using Bilinear.Polynomials;
using Bilinear.Relaxations.Lifting;
using Bilinear.Solvers;

namespace Bilinear.Relaxations.Polynomials;

/// <summary>
/// Equations that the definitions imply, but that a relaxation of the quadratic program would not know.
/// </summary>
/// <remarks>
/// Two products that stand for one monomial are equal: (ab)(cd) = (ac)(bd). An equation times a variable is an
/// equation too, and is kept if all its monomials are products of two variables. With these rows the semidefinite
/// relaxation is a level of Lasserre's hierarchy, over the monomials that have an auxiliary.
/// </remarks>
internal sealed class MomentRows
{
    private readonly Monomial[] _monomials;

    /// <summary>For each monomial, one or two variables whose product it is.</summary>
    private readonly Dictionary<Monomial, Monomial> _factors = [];

    private readonly List<QuadraticRow> _rows = [];

    private MomentRows(Auxiliaries auxiliaries)
    {
        _monomials = new Monomial[auxiliaries.Program.VariableCount];
        for (int variable = 0; variable < _monomials.Length; variable++)
        {
            _monomials[variable] = auxiliaries.FactorsOf(variable) is { } product
                ? _monomials[product.First].Times(_monomials[product.Second])
                : new Monomial(variable);
            _factors.TryAdd(_monomials[variable], new Monomial(variable));
        }
    }

    /// <summary>
    /// The rows, in time that grows with the square of the number of variables. None for a quadratic program.
    /// </summary>
    public static IReadOnlyList<QuadraticRow> Of(Auxiliaries auxiliaries)
    {
        if (auxiliaries.Defined.Length == 0)
        {
            return [];
        }

        var moments = new MomentRows(auxiliaries);
        moments.AddIdentities(auxiliaries);
        foreach (QuadraticRow equation in auxiliaries.Constraints.Where(IsCurvedEquation))
        {
            for (int variable = 0; variable < auxiliaries.Program.VariableCount; variable++)
            {
                moments.AddMultiple(equation, variable);
            }
        }

        return moments._rows;
    }

    /// <summary>The engine multiplies linear rows by itself.</summary>
    private static bool IsCurvedEquation(QuadraticRow row) => row.IsEquation && !row.Function.IsLinear;

    private void AddIdentities(Auxiliaries auxiliaries)
    {
        for (int second = 0; second < _monomials.Length; second++)
        {
            for (int first = 0; first <= second; first++)
            {
                Monomial pair = new(first, second), monomial = _monomials[first].Times(_monomials[second]);
                bool isDefinition = _factors.GetValueOrDefault(monomial) is { Degree: 1 } known
                    && auxiliaries.FactorsOf(known[0]) == new Product(first, second);
                if (!isDefinition && !_factors.TryAdd(monomial, pair))
                {
                    Add([new Term(pair, 1), new Term(_factors[monomial], -1)]);
                }
            }
        }
    }

    private void AddMultiple(QuadraticRow equation, int variable)
    {
        Term[] terms =
        [
            .. equation.Function.Linear.Select(term => new Term(_monomials[term.Variable], term.Coefficient)),
            .. equation.Function.Products.Select(
                term => new Term(_monomials[term.First].Times(_monomials[term.Second]), term.Coefficient)),
            .. equation.Lower == 0 ? [] : (Term[])[new Term(Monomial.One, -equation.Lower)],
        ];
        terms = Array.ConvertAll(terms, term => term with { Monomial = term.Monomial.Times(_monomials[variable]) });
        if (Array.TrueForAll(terms, term => _factors.ContainsKey(term.Monomial))
            && terms.DistinctBy(term => term.Monomial).Count() == terms.Length)
        {
            Add(Array.ConvertAll(terms, term => term with { Monomial = _factors[term.Monomial] }));
        }
    }

    /// <summary>Adds the row Σ terms = 0, whose terms have degree one or two in the program's variables.</summary>
    private void Add(Term[] terms) => _rows.Add(new QuadraticRow(
        new QuadraticFunction(
            [.. terms.Where(term => term.Monomial.Degree == 1)
                .Select(term => new LinearTerm(term.Monomial[0], term.Coefficient))],
            [.. terms.Where(term => term.Monomial.Degree == 2)
                .Select(term => new ProductTerm(term.Monomial[0], term.Monomial[1], term.Coefficient))]),
        0,
        0));
}
