namespace Bilinear.Examples.HartreeFock;

/// <summary>The basis functions of one symmetry (s, px, py or pz), and how many orbitals of it are filled.</summary>
internal sealed record Symmetry(string Name, int First, int Count, int Filled);

/// <summary>
/// An atom's Gaussians, combined into the orthonormal states of one electron alone, and their integrals.
/// </summary>
/// <remarks>
/// In this basis every coefficient of an orbital lies in [-1, 1], and the one-electron energy is diagonal.
/// </remarks>
internal sealed class OrbitalBasis
{
    private readonly List<(Gaussian Primitive, double Weight)[]> _functions = [];
    private readonly Dictionary<(Gaussian, Gaussian, Gaussian, Gaussian), double> _repulsions = [];
    private readonly Dictionary<(int, int, int, int), double> _interactions = [];

    public OrbitalBasis(Atom atom)
    {
        Atom = atom;
        Symmetries =
        [
            Add("s", atom.SOrbitals, Array.ConvertAll(atom.SExponents, exponent => new Gaussian(exponent, null))),
            .. "xyz".Select((axis, k) => Add(
                $"p{axis}", atom.POrbitals, Array.ConvertAll(atom.PExponents, exponent => new Gaussian(exponent, k)))),
        ];
    }

    public Atom Atom { get; }

    public IReadOnlyList<Symmetry> Symmetries { get; }

    /// <summary>The pairs of functions of one symmetry, which are those that a density can join.</summary>
    public IEnumerable<(int R, int S)> Pairs =>
        from symmetry in Symmetries
        from r in Enumerable.Range(symmetry.First, symmetry.Count)
        from s in Enumerable.Range(symmetry.First, symmetry.Count)
        select (r, s);

    /// <summary>The kinetic and nuclear energy h_rs.</summary>
    public double Core(int r, int s) => r == s ? Integrate(_functions[r], _functions[s], Core) : 0;

    /// <summary>Repulsion less exchange: 2 (rs|tu) - (ru|ts).</summary>
    public double Interaction(int r, int s, int t, int u) => _interactions.TryGetValue((r, s, t, u), out double known)
        ? known
        : _interactions[(r, s, t, u)] = 2 * Repulsion(r, s, t, u) - Repulsion(r, u, t, s);

    private static double Integrate(
        (Gaussian Primitive, double Weight)[] left,
        (Gaussian Primitive, double Weight)[] right,
        Func<Gaussian, Gaussian, double> integral) =>
        left.Sum(a => right.Sum(b => a.Weight * b.Weight * integral(a.Primitive, b.Primitive)));

    private double Core(Gaussian a, Gaussian b) => Gaussian.Kinetic(a, b) - Atom.Charge * Gaussian.Attraction(a, b);

    private double Repulsion(int r, int s, int t, int u) =>
        Integrate(_functions[r], _functions[s], (a, b) => Integrate(_functions[t], _functions[u], (c, d) =>
            _repulsions.TryGetValue((a, b, c, d), out double known)
                ? known
                : _repulsions[(a, b, c, d)] = Gaussian.Repulsion(a, b, c, d)));

    /// <summary>
    /// Makes the Gaussians orthonormal by the eigenvectors of their overlap, then diagonalises the core energy.
    /// </summary>
    private Symmetry Add(string name, int filled, Gaussian[] primitives)
    {
        double Between(double[] left, double[] right, Func<Gaussian, Gaussian, double> integral) =>
            Integrate([.. primitives.Zip(left)], [.. primitives.Zip(right)], integral);

        int count = primitives.Length;
        double[][] orthonormal = Array.ConvertAll(
            Jacobi.Eigenvectors(count, (r, s) => Gaussian.Overlap(primitives[r], primitives[s])),
            vector =>
                Array.ConvertAll(vector, weight => weight / Math.Sqrt(Between(vector, vector, Gaussian.Overlap))));
        foreach (double[] state in Jacobi.Eigenvectors(count, (r, s) => Between(orthonormal[r], orthonormal[s], Core)))
        {
            _functions.Add([.. primitives.Select((primitive, k) =>
                (primitive, state.Zip(orthonormal, (weight, function) => weight * function[k]).Sum()))]);
        }

        return new Symmetry(name, _functions.Count - count, count, filled);
    }
}
