namespace Bilinear.Polynomials;

/// <summary>The term Coefficient · Monomial.</summary>
internal readonly record struct Term(Monomial Monomial, double Coefficient);

/// <summary>A polynomial in canonical form: a constant, and distinct nonzero terms ordered by degree and variables.</summary>
internal sealed class Polynomial(Term[] terms, double constant)
{
    /// <summary>The highest degree that a term may have.</summary>
    public const int MaximumDegree = 64;

    public static Polynomial Zero { get; } = new([], 0);

    public ReadOnlySpan<Term> Terms => terms;

    public double Constant => constant;

    public int Degree => terms.Length == 0 ? 0 : terms[^1].Monomial.Degree;

    public bool IsFinite => double.IsFinite(constant) && Array.TrueForAll(terms, term => double.IsFinite(term.Coefficient));

    public Polynomial WithoutConstant() => constant == 0 ? this : new Polynomial(terms, 0);

    public Polynomial Times(Polynomial other)
    {
        if (Degree + other.Degree > MaximumDegree)
        {
            throw new ArgumentException($"The product has degree {Degree + other.Degree}; the limit is {MaximumDegree}.");
        }

        var product = new PolynomialBuilder();
        product.Add(other, constant);
        foreach ((Monomial monomial, double coefficient) in terms)
        {
            product.Add(monomial, coefficient * other.Constant);
            foreach (Term term in other.Terms)
            {
                product.Add(monomial.Times(term.Monomial), coefficient * term.Coefficient);
            }
        }

        return product.Build();
    }

    public double Evaluate(ReadOnlySpan<double> point) => Evaluate(point, out _);

    /// <summary>The value, by compensated summation, and the largest term, which sets the scale of its error.</summary>
    public double Evaluate(ReadOnlySpan<double> point, out double largestTerm)
    {
        double sum = constant, compensation = 0;
        largestTerm = 0;
        foreach ((Monomial monomial, double coefficient) in terms)
        {
            double value = coefficient * monomial.Evaluate(point);
            double next = sum + value;
            compensation += Math.Abs(sum) >= Math.Abs(value) ? sum - next + value : value - next + sum;
            sum = next;
            largestTerm = Math.Max(largestTerm, Math.Abs(value));
        }

        return sum + compensation;
    }
}
