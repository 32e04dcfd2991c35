using System.Globalization;
using System.Text;

namespace Bilinear.Polynomials;

/// <summary>Writes a polynomial for a person to read, as in <c>2 x - x * y + 1</c>.</summary>
internal static class PolynomialText
{
    public static string Format(Polynomial polynomial, Model? model)
    {
        var text = new StringBuilder();
        foreach ((Monomial monomial, double coefficient) in polynomial.Terms)
        {
            AppendSign(text, coefficient);
            if (Math.Abs(coefficient) != 1)
            {
                text.Append(CultureInfo.InvariantCulture, $"{Math.Abs(coefficient)} ");
            }

            text.AppendJoin(" * ", Enumerable.Range(0, monomial.Degree).Select(k => model!.Variables[monomial[k]].Name));
        }

        if (polynomial.Constant != 0 || text.Length == 0)
        {
            AppendSign(text, polynomial.Constant);
            text.Append(CultureInfo.InvariantCulture, $"{Math.Abs(polynomial.Constant)}");
        }

        return text.ToString();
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
