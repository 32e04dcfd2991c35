using Bilinear.Examples.HartreeFock;
using Bilinear.Examples.Molecules;
using Bilinear.Polynomials;

namespace Bilinear.Bench.Quadrilinear;

/// <summary>
/// Compares the groupings on the molecules and atoms of the examples, as the slides' last table does.
/// </summary>
internal static class Applications
{
    private const int Splits = 10;

    private static readonly Grouping[] Groupings =
        [Grouping.Chain, Grouping.Pairs, Grouping.Trilinear, Grouping.Hull, Grouping.Auto];

    public static int Compare()
    {
        (string Name, double[][] Branches)[] results = [.. Models(5, 6, 7).Select(model =>
            (model.Name, Array.ConvertAll(Groupings, grouping => Branch(model, grouping))))];
        Print("Bound at the root", results, branch => branch[0]);
        Print(
            $"Value after {Splits} splits of a single branch (NOT a bound on the model)",
            results,
            branch => branch[^1]);
        return 0;
    }

    /// <summary>
    /// Writes each model for other solvers, and each molecule also with a variable for the base of every square.
    /// </summary>
    public static int Write(string folder)
    {
        if (!Directory.Exists(folder))
        {
            Console.Error.WriteLine($"{folder}: no such folder");
            return 2;
        }

        foreach (Model model in Models(5, 6, 7, 20))
        {
            ModelFile.Write(model, Path.Combine(folder, $"{model.Name}.pip"));
            if (!model.Objective.Factored.Powers.IsEmpty)
            {
                ModelFile.Write(WithNamedBases(model), Path.Combine(folder, $"{model.Name}-factored.pip"));
            }
        }

        return 0;
    }

    private static double[] Branch(Model model, Grouping grouping) =>
        [.. new SingleBranch(MultipliedOut(model), grouping).Values().Take(1 + Splits)];

    private static IEnumerable<Model> Models(params int[] chainLengths) =>
    [
        .. chainLengths.Select(
            atoms => new DistanceModel(LavorChain.Distances(atoms)) { Model = { Name = $"lavor{atoms}" } }.Model),
        .. Atom.Known.Select(atom => EnergyModel.Of(new OrbitalBasis(atom))),
    ];

    /// <summary>
    /// A factored molecule has the bound 0 under every grouping, so there would be nothing to compare.
    /// </summary>
    private static Model MultipliedOut(Model model)
    {
        model.Minimize(new Expression(model, model.Objective.Polynomial));
        return model;
    }

    private static Model WithNamedBases(Model model)
    {
        FactoredPolynomial factored = model.Objective.Factored;
        var objective = new Expression(model, factored.Rest);
        foreach ((Polynomial sum, int exponent, double coefficient) in factored.Powers)
        {
            Variable named = model.AddVariable($"base{model.Constraints.Count + 1}");
            model.AddConstraint(named == new Expression(model, sum));
            objective += coefficient * named.Pow(exponent);
        }

        model.Minimize(objective);
        return model;
    }

    private static void Print(string title, (string Name, double[][] Branches)[] results, Func<double[], double> pick)
    {
        Console.WriteLine($"{title}\n\n| Model | {string.Join(" | ", Groupings).ToLowerInvariant()} |");
        Console.WriteLine("|---|---|---|---|---|---|");
        foreach ((string name, double[][] branches) in results)
        {
            Console.WriteLine($"| {name} | {string.Join(" | ", branches.Select(branch => $"{pick(branch):G6}"))} |");
        }

        Console.WriteLine();
    }
}
