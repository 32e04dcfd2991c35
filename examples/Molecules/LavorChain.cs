namespace Bilinear.Examples.Molecules;

/// <summary>Lavor's test molecules: carbon chains with fixed bonds and angles, and random torsions.</summary>
internal static class LavorChain
{
    private const double BondLength = 1.526;
    private const double BondAngle = 1.91;

    /// <summary>Only atoms closer than this have a known distance, as in an NMR experiment.</summary>
    private const double Cutoff = 4;

    private static readonly double[] Torsions = [Math.PI / 3, Math.PI, 5 * Math.PI / 3];

    public static List<Distance> Distances(int atoms, int seed = 1)
    {
        double[][] positions = Positions(atoms, new Random(seed));
        return [..
            from second in Enumerable.Range(0, atoms)
            from first in Enumerable.Range(0, second)
            let length = Math.Sqrt(positions[first].Zip(positions[second], (a, b) => (a - b) * (a - b)).Sum())
            where length < Cutoff
            select new Distance($"C{first + 1}", $"C{second + 1}", length)];
    }

    /// <summary>Walks along the chain with three axes: twists about the last bond, bends, and steps forward.</summary>
    private static double[][] Positions(int atoms, Random random)
    {
        double[][] positions = new double[atoms][];
        double[] here = [0, 0, 0], forward = [1, 0, 0], side = [0, 1, 0], up = [0, 0, 1];
        for (int atom = 0; atom < atoms; atom++)
        {
            positions[atom] = here;
            (side, up) = Rotate(side, up, Torsions[random.Next(Torsions.Length)]);
            (forward, side) = Rotate(forward, side, Math.PI - BondAngle);
            here = [.. here.Zip(forward, (coordinate, step) => coordinate + BondLength * step)];
        }

        return positions;
    }

    private static (double[], double[]) Rotate(double[] one, double[] other, double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        return (
            [.. one.Zip(other, (a, b) => cosine * a + sine * b)],
            [.. one.Zip(other, (a, b) => cosine * b - sine * a)]);
    }
}
