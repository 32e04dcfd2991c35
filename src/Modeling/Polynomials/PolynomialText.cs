using System.Globalization;
using System.Text;

namespace Bilinear.Polynomials;

/// <summary>Writes a polynomial for a person to read, as in <c>2 x - x * y + 1</c>.</summary>
internal static class PolynomialText
{
    public static string Format(FactoredPolynomial factored, Model? model)
    {
        var text = new StringBuilder();
        foreach ((Polynomial sum, int exponent, double coefficient) in factored.Powers)
        {
            AppendCoefficient(text, coefficient);
            text.Append(CultureInfo.InvariantCulture, $"({Format(new FactoredPolynomial(sum), model)})^{exponent}");
        }

        Polynomial polynomial = factored.Rest;
        foreach ((Monomial monomial, double coefficient) in polynomial.Terms)
        {
            AppendCoefficient(text, coefficient);
            text.AppendJoin(" * ", monomial.Variables().Select(variable => model!.Variables[variable].Name));
        }

        if (polynomial.Constant != 0 || text.Length == 0)
        {
            AppendSign(text, polynomial.Constant);
            text.Append(CultureInfo.InvariantCulture, $"{Math.Abs(polynomial.Constant)}");
        }

        return text.ToString();
    }

    private static void AppendCoefficient(StringBuilder text, double coefficient)
    {
        AppendSign(text, coefficient);
        if (Math.Abs(coefficient) != 1)
        {
            text.Append(CultureInfo.InvariantCulture, $"{Math.Abs(coefficient)} ");
        }
    }

    private static void AppendSign(StringBuilder text, double coefficient) =>
        text.Append((text.Length == 0, coefficient < 0) switch
        {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        });
}
