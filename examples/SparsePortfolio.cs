namespace Bilinear.Examples;

/// <summary>Finds the portfolio of least risk that earns a required return with only a few assets.</summary>
/// <remarks>The market is made up: five common factors, and a risk of each asset's own.</remarks>
internal static class SparsePortfolio
{
    private const int Factors = 5;
    private const int MostAssets = 500;
    private const double RequiredReturn = 6;

    public static int Run(string[] arguments)
    {
        (int assets, int held) = (100, 10);
        if (arguments is not [] && !(arguments is [var first, var second]
            && int.TryParse(first, out assets) && int.TryParse(second, out held) && assets is > 0 and <= MostAssets
            && held > 0))
        {
            Console.Error.WriteLine($"Give the number of assets, from 1 to {MostAssets}, and the most to hold.");
            return 2;
        }

        var random = new Random(1);
        double Between(double lower, double upper) => lower + (upper - lower) * random.NextDouble();

        // Returns and their deviations are in percent a year.
        var model = new Model();
        Variable[] shares = [.. Enumerable.Range(1, assets).Select(k => model.AddVariable($"asset{k}", 0, 1))];
        Expression earned = Expression.Sum(shares.Select(share => Between(1, 10) * share));
        Expression variance = Expression.Sum(shares.Select(share => Between(100, 600) * share * share));
        for (int factor = 0; factor < Factors; factor++)
        {
            double mean = factor == 0 ? 12 : 0;
            variance += Expression.Sum(shares.Select(share => Between(mean - 8, mean + 8) * share)).Pow(2);
        }

        model.AddConstraint(Expression.Sum(shares) == 1, "budget");
        model.AddConstraint(earned >= RequiredReturn, "return");
        model.AddAtMostNonzero("held", held, shares);
        model.Minimize(variance);

        SolveResult result = Solver.Solve(model, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(60) });
        Console.WriteLine($"{result.Status} after {result.Nodes} nodes and {result.Elapsed.TotalSeconds:0.00} s.");
        if (result.Solution is { } best)
        {
            Console.WriteLine($"Return {best[earned]:0.00}%, standard deviation {Math.Sqrt(best.Objective):0.00}%.");
            foreach (Variable share in shares.Where(share => best[share] > 1e-6))
            {
                Console.WriteLine($"  {share.Name,-10} {100 * best[share],5:0.0}%");
            }
        }

        return 0;
    }
}
