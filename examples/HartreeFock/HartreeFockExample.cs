namespace Bilinear.Examples.HartreeFock;

/// <summary>Proves the least Hartree-Fock energy of an atom, and sets it beside that of the usual iteration.</summary>
internal static class HartreeFockExample
{
    public static int Run(string[] arguments)
    {
        string element = arguments.ElementAtOrDefault(0) ?? "helium";
        string groupingName = arguments.ElementAtOrDefault(1) ?? "auto";
        if (Atom.Known.FirstOrDefault(atom => atom.Name == element) is not { } known
            || !Enum.TryParse(groupingName, ignoreCase: true, out Grouping grouping) || !Enum.IsDefined(grouping))
        {
            Console.Error.WriteLine(
                "Expected helium, beryllium or neon, and then perhaps auto, chain, pairs, trilinear or hull.");
            return 2;
        }

        var basis = new OrbitalBasis(known);
        SolveResult result = Solver.Solve(
            EnergyModel.Of(basis), new SolveOptions { Grouping = grouping, TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine($"{result.Status} after {result.Nodes} nodes and {result.Elapsed.TotalSeconds:F3} s");
        Console.WriteLine($"Energy                 {result.Objective:F6} hartree");
        Console.WriteLine($"Proved lower bound     {result.Bound:F6}");
        Console.WriteLine($"Self-consistent field  {SelfConsistentField.Energy(basis):F6}");
        return 0;
    }
}
