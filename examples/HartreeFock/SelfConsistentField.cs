namespace Bilinear.Examples.HartreeFock;

/// <summary>
/// The chemist's iteration: fill the lowest orbitals of the field of the last ones. It finds a stationary energy.
/// </summary>
internal static class SelfConsistentField
{
    private const int Iterations = 100;

    /// <summary>The share of the old density that is kept, without which the iteration can oscillate.</summary>
    private const double Damping = 0.5;

    public static double Energy(OrbitalBasis basis)
    {
        Dictionary<(int R, int S), double> density = basis.Pairs.ToDictionary(pair => pair, _ => 0.0);
        double Fock(int r, int s) =>
            basis.Core(r, s) + density.Sum(entry => basis.Interaction(r, s, entry.Key.R, entry.Key.S) * entry.Value);

        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            foreach ((_, int first, int count, int filled) in basis.Symmetries)
            {
                double[][] orbitals = Jacobi.Eigenvectors(count, (r, s) => Fock(first + r, first + s))[..filled];
                foreach ((int r, int s) in basis.Pairs.Where(pair => pair.R >= first && pair.R < first + count))
                {
                    double fresh = orbitals.Sum(orbital => orbital[r - first] * orbital[s - first]);
                    density[(r, s)] = Damping * density[(r, s)] + (1 - Damping) * fresh;
                }
            }
        }

        return basis.Pairs.Sum(pair => density[pair] * (basis.Core(pair.R, pair.S) + Fock(pair.R, pair.S)));
    }
}
