namespace Bilinear.Examples.HartreeFock;

/// <summary>
/// The Hartree-Fock energy as a quartic in the orbitals' coefficients, to be minimised over orthonormal orbitals.
/// </summary>
/// <remarks>
/// With the density P_rs = Σ_i c_ri c_si, the energy is 2 Σ h_rs P_rs + Σ (2 (rs|tu) - (ru|ts)) P_rs P_tu.
/// </remarks>
internal static class EnergyModel
{
    public static Model Of(OrbitalBasis basis)
    {
        var model = new Model { Name = basis.Atom.Name };
        List<Dictionary<int, Variable>> orbitals = [];
        foreach (Symmetry symmetry in basis.Symmetries)
        {
            for (int index = 0; index < symmetry.Filled; index++)
            {
                // Mixing filled orbitals leaves the density alone, so orbital i can do without the first i functions.
                int first = symmetry.First + index;
                Dictionary<int, Variable> orbital = Enumerable.Range(first, symmetry.Count - index)
                    .ToDictionary(
                        r => r, r => model.AddVariable($"{symmetry.Name}{index + 1}_{r + 1}", r == first ? 0 : -1, 1));
                model.AddConstraint(Overlap(orbital, orbital) == 1);
                foreach (Dictionary<int, Variable> earlier in orbitals.TakeLast(index))
                {
                    model.AddConstraint(Overlap(orbital, earlier) == 0);
                }

                orbitals.Add(orbital);
            }
        }

        Dictionary<(int R, int S), Expression> density = basis.Pairs.ToDictionary(pair => pair, pair => Expression.Sum(
            from orbital in orbitals
            where orbital.ContainsKey(pair.R) && orbital.ContainsKey(pair.S)
            select orbital[pair.R] * orbital[pair.S]));
        Expression Field(int r, int s) =>
            Expression.Sum(basis.Pairs.Select(other => basis.Interaction(r, s, other.R, other.S) * density[other]));

        model.Minimize(Expression.Sum(
            basis.Pairs.Select(pair => density[pair] * (2 * basis.Core(pair.R, pair.S) + Field(pair.R, pair.S)))));
        return model;
    }

    private static Expression Overlap(Dictionary<int, Variable> later, Dictionary<int, Variable> earlier) =>
        Expression.Sum(later.Select(entry => entry.Value * earlier[entry.Key]));
}
