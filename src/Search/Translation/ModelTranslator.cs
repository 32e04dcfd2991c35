using Bilinear.Polynomials;
using Bilinear.Relaxations;
using Bilinear.Solvers;

namespace Bilinear.Search.Translation;

/// <summary>Restates a model as a quadratic program to be minimised, whose first variables and rows are the model's own.</summary>
/// <remarks>
/// A semicontinuous variable gets a binary switch. A term of degree three or more becomes a product of two new
/// variables, each defined by an equation and shared by all terms that need it.
/// </remarks>
internal sealed class ModelTranslator
{
    private readonly List<Interval> _ranges = [];
    private readonly List<bool> _isInteger = [];
    private readonly List<QuadraticRow> _addedRows = [];
    private readonly Dictionary<Monomial, int> _variableOfMonomial = [];

    private ModelTranslator()
    {
    }

    /// <summary>The factor that takes the model's objective to the program's, and back.</summary>
    public static double Sign(Model model) => model.Sense == ObjectiveSense.Maximize ? -1 : 1;

    public static QuadraticProgram Translate(Model model) => new ModelTranslator().Build(model);

    private QuadraticProgram Build(Model model)
    {
        foreach (Variable variable in model.Variables)
        {
            Interval range = OwnRange(variable);
            AddVariable(variable.IsSemi ? range.Hull(Interval.Point(0)) : range, variable.IsIntegral);
        }

        foreach (Variable variable in model.Variables.Where(variable => variable.IsSemi))
        {
            AddSwitch(variable.Index, OwnRange(variable));
        }

        QuadraticFunction objective = Translate(model.Objective.Polynomial, Sign(model));
        QuadraticRow[] rows = [.. model.Constraints.Select(row => new QuadraticRow(Translate(row.Body.Polynomial, 1), row.Lower, row.Upper))];
        return new QuadraticProgram(
            objective,
            [.. rows, .. _addedRows],
            [.. _ranges.Select(range => range.Lower)],
            [.. _ranges.Select(range => range.Upper)],
            [.. _isInteger]);
    }

    private static Interval OwnRange(Variable variable)
    {
        var range = new Interval(variable.Lower, variable.Upper);
        return variable.IsIntegral ? range.WholeNumbers() : range;
    }

    private int AddVariable(Interval range, bool isInteger)
    {
        _ranges.Add(range);
        _isInteger.Add(isInteger);
        return _ranges.Count - 1;
    }

    /// <summary>Adds l z ≤ x ≤ u z for a binary z. An infinite end gives no such row, and x = xz takes its place.</summary>
    private void AddSwitch(int x, Interval range)
    {
        if (range.IsEmpty || range.Contains(0))
        {
            return;
        }

        int z = AddVariable(new Interval(0, 1), isInteger: true);
        if (double.IsFinite(range.Lower))
        {
            _addedRows.Add(new QuadraticRow(new([new(x, 1), new(z, -range.Lower)], []), 0, double.PositiveInfinity));
        }

        if (double.IsFinite(range.Upper))
        {
            _addedRows.Add(new QuadraticRow(new([new(x, 1), new(z, -range.Upper)], []), double.NegativeInfinity, 0));
        }

        if (!range.IsFinite)
        {
            _addedRows.Add(new QuadraticRow(new([new(x, 1)], [new(x, z, -1)]), 0, 0));
        }
    }

    private QuadraticFunction Translate(Polynomial polynomial, double sign)
    {
        ReadOnlySpan<Term> terms = polynomial.Terms;
        int linearCount = 0;
        while (linearCount < terms.Length && terms[linearCount].Monomial.Degree == 1)
        {
            linearCount++;
        }

        var linear = new LinearTerm[linearCount];
        var products = new ProductTerm[terms.Length - linearCount];
        for (int k = 0; k < terms.Length; k++)
        {
            (Monomial monomial, double coefficient) = terms[k];
            if (k < linearCount)
            {
                linear[k] = new LinearTerm(monomial[0], sign * coefficient);
            }
            else
            {
                products[k - linearCount] = AsProduct(monomial, sign * coefficient);
            }
        }

        return new QuadraticFunction(linear, products, sign * polynomial.Constant);
    }

    /// <summary>Splits a monomial into two factors: equal ones if it is a square, otherwise its first and second half.</summary>
    private ProductTerm AsProduct(Monomial monomial, double coefficient)
    {
        if (monomial.Degree == 2)
        {
            return new ProductTerm(monomial[0], monomial[1], coefficient);
        }

        int[] factors = [.. Enumerable.Range(0, monomial.Degree).Select(k => monomial[k])];
        int[] even = [.. factors.Where((_, k) => k % 2 == 0)], odd = [.. factors.Where((_, k) => k % 2 == 1)];
        (int one, int other) = even.SequenceEqual(odd)
            ? (VariableFor(even), VariableFor(odd))
            : (VariableFor(factors[..even.Length]), VariableFor(factors[even.Length..]));
        return new ProductTerm(Math.Min(one, other), Math.Max(one, other), coefficient);
    }

    private int VariableFor(int[] factors)
    {
        var monomial = Monomial.Of(factors);
        if (monomial.Degree == 1)
        {
            return monomial[0];
        }

        if (!_variableOfMonomial.TryGetValue(monomial, out int variable))
        {
            ProductTerm product = AsProduct(monomial, -1);
            variable = _variableOfMonomial[monomial] = AddVariable(Interval.All, _isInteger[product.First] && _isInteger[product.Second]);
            _addedRows.Add(new QuadraticRow(new([new(variable, 1)], [product]), 0, 0));
        }

        return variable;
    }
}
