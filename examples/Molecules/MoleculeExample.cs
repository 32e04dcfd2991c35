namespace Bilinear.Examples.Molecules;

/// <summary>Molecular distance geometry: finds a structure from some of the distances between its atoms.</summary>
internal static class MoleculeExample
{
    private const int MostAtoms = 1000;

    /// <param name="arguments">The length of a Lavor chain or a file of distances; then any XYZ file to write.</param>
    public static int Run(string[] arguments)
    {
        (string source, string? output) = (arguments.ElementAtOrDefault(0) ?? "7", arguments.ElementAtOrDefault(1));
        try
        {
            if (output is not null && Path.GetFullPath(output) == Path.GetFullPath(source))
            {
                throw new InvalidDataException($"{output}: the structure would overwrite the distances");
            }

            Solve(Distances(source), output);
            return 0;
        }
        catch (Exception error)
            when (error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }

    private static List<Distance> Distances(string source) =>
        !int.TryParse(source, out int atoms) ? DistanceFile.Read(source)
        : atoms is >= 2 and <= MostAtoms ? LavorChain.Distances(atoms)
        : throw new InvalidDataException($"a chain has 2 to {MostAtoms} atoms");

    private static void Solve(List<Distance> distances, string? output)
    {
        var molecule = new DistanceModel(distances);
        SolveResult result = Solver.Solve(molecule.Model, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine($"{result.Status} after {result.Elapsed.TotalSeconds:F3} s");
        Console.WriteLine($"Sum of squared errors {result.Objective:G3}, proved lower bound {result.Bound:G3}");
        if (result.Solution is not { } solution)
        {
            return;
        }

        double worst = distances.Max(distance => Math.Abs(molecule.LengthIn(solution, distance) - distance.Length));
        Console.WriteLine($"The {distances.Count} distances are met to within {worst:G2} Å.");
        if (output is null)
        {
            Console.WriteLine(string.Join(Environment.NewLine, molecule.Xyz(solution)));
        }
        else
        {
            File.WriteAllLines(output, molecule.Xyz(solution));
        }
    }
}
