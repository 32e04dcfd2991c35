namespace Bilinear.Tests.Support;

internal static class RandomPolynomials
{
    /// <summary>Variables whose ranges have whole ends of any sign.</summary>
    public static Variable[] Variables(
        this Random random, Model model, int count, VariableKind kind = VariableKind.Continuous) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(-2, 2)).Select(lower =>
            model.AddVariable($"x{model.Variables.Count}", lower, lower + random.Next(1, 4), kind))];

    /// <summary>A sum of terms of up to the given degree. They are multilinear unless factors may repeat.</summary>
    public static Expression Polynomial(
        this Random random, Variable[] variables, int terms, int degree, bool mayRepeat) =>
        Expression.Sum(Enumerable.Range(0, terms).Select(_ =>
        {
            Variable[] factors = random.GetItems(variables, random.Next(1, degree + 1));
            return (mayRepeat ? factors : factors.Distinct())
                .Aggregate((Expression)random.Uniform(-1, 1), (product, x) => product * x);
        }));

    /// <summary>Every point whose coordinates are among the given values of each variable.</summary>
    public static IEnumerable<Solution> Grid(Model model, Func<Variable, IEnumerable<double>> values) => model.Variables
        .Aggregate((IEnumerable<double[]>)[[]], (points, variable) =>
            points.SelectMany(point => values(variable).Select(value => (double[])[.. point, value])))
        .Select(point => new Solution(model, point));

    public static double LeastAtCorners(Model model) =>
        Grid(model, variable => [variable.Lower, variable.Upper]).Min(corner => corner.Objective);
}
