namespace Bilinear.Bench.Suites;

/// <summary>Writes a random sparse linear program with ten terms in a row and five in a column.</summary>
internal static class LargeModel
{
    private const int TermsPerRow = 10;
    private const int TermsPerColumn = 5;

    public static int Write(string nonzeros, string file)
    {
        if (!int.TryParse(nonzeros, out int count) || count < TermsPerRow)
        {
            Console.Error.WriteLine($"Expected a count of {TermsPerRow} or more, and a model file to write.");
            return 2;
        }

        (var model, var random) = (new Model(), new Random(0));
        Variable[] x = [.. Enumerable.Range(0, count / TermsPerColumn).Select(k => model.AddVariable($"x{k}", 0, 10))];
        double Coefficient() => Math.Round(1 + 9 * random.NextDouble(), 4);

        model.Maximize(Expression.Sum(x.Select(variable => Coefficient() * variable)));
        for (int row = 0; row < count / TermsPerRow; row++)
        {
            model.AddConstraint(
                Expression.Sum(random.GetItems(x, TermsPerRow).Select(variable => Coefficient() * variable)) <= 100);
        }

        ModelFile.Write(model, file);
        return 0;
    }
}
