using Bilinear.Examples.HartreeFock;
using Bilinear.Examples.Molecules;
using Bilinear.Tests.Formats;

namespace Bilinear.Tests.Examples;

public class PolynomialExampleTests
{
    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    public void AChainIsRebuiltFromItsDistances(int atoms)
    {
        List<Distance> distances = LavorChain.Distances(atoms);
        var molecule = new DistanceModel(distances);
        SolveResult result = Solver.Solve(molecule.Model);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.All(
            distances, distance => Assert.Equal(distance.Length, molecule.LengthIn(result.Solution!, distance), 1e-3));
        Assert.Equal(2 * 1.526 * Math.Sin(1.91 / 2), distances.Find(pair => pair is ("C3", "C5", _))!.Length, 1e-12);
    }

    [Fact]
    public void ADistanceListBecomesAnXyzFile()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("water.txt"), "# water\nO1 H1 0.96\n\nO1\tH2 0.96 # bond\nH1 H2 1.52\n");
        Assert.Equal(0, MoleculeExample.Run([folder.PathOf("water.txt"), folder.PathOf("water.xyz")]));
        string[] lines = File.ReadAllLines(folder.PathOf("water.xyz"));
        Assert.Equal(["3", "Sum", "O", "H", "H"], lines.Select(line => line.Split(' ')[0]));
        Assert.Contains("0.960000", lines[3]);
    }

    [Theory]
    [InlineData("C1 C2 1\nC2 C3", ":2: expected two atoms")]
    [InlineData("C1 C2 NaN", ":1: the distance must be")]
    [InlineData("C1 C1 1", ":1: the two atoms are the same")]
    [InlineData("# nothing", "holds no distance")]
    [InlineData("C1 C2 1\nC3 C4 1", "joins C3 to C1")]
    public void ABadDistanceListIsRefusedWithItsCause(string text, string cause)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.PathOf("bad.txt"), text);
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() =>
            new DistanceModel(DistanceFile.Read(folder.PathOf("bad.txt")))).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TheProvedEnergyIsThatOfTheSelfConsistentField(int atom)
    {
        var basis = new OrbitalBasis(Atom.Known[atom]);
        SolveResult result = Solver.Solve(EnergyModel.Of(basis));
        double field = SelfConsistentField.Energy(basis);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(field, result.Objective!.Value, 1e-4 * Math.Abs(field));
        Assert.True(result.Bound <= field + 1e-9);
    }

    [Fact]
    public void TheIntegralsMatchTheirClosedForms()
    {
        const double Exponent = 0.7;
        double unit = Math.Sqrt(Exponent / Math.PI);
        var helium = new OrbitalBasis(new Atom("helium", 1, 0, [Exponent], []));
        Assert.Equal(3 * Exponent - (8 * Math.Sqrt(2) - 2) * unit, SelfConsistentField.Energy(helium), 1e-12);

        (Gaussian x, Gaussian y) = (new(Exponent, 0), new(Exponent, 1));
        double norm = Gaussian.Overlap(x, x);
        Assert.Equal(2.5 * Exponent, Gaussian.Kinetic(x, x) / norm, 1e-12);
        Assert.Equal(4 * Math.Sqrt(2) / 3 * unit, Gaussian.Attraction(x, x) / norm, 1e-12);
        Assert.Equal(49.0 / 30 * unit, Gaussian.Repulsion(x, x, x, x) / (norm * norm), 1e-12);
        Assert.Equal(43.0 / 30 * unit, Gaussian.Repulsion(x, x, y, y) / (norm * norm), 1e-12);
        Assert.Equal(3.0 / 30 * unit, Gaussian.Repulsion(x, y, x, y) / (norm * norm), 1e-12);
    }
}
