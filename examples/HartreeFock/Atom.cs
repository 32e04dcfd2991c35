namespace Bilinear.Examples.HartreeFock;

/// <summary>A closed-shell atom, with the exponents of its s and p basis functions in atomic units.</summary>
/// <param name="Name">The element.</param>
/// <param name="SOrbitals">The number of filled s orbitals.</param>
/// <param name="POrbitals">The number of filled p orbitals along each axis.</param>
/// <param name="SExponents">The exponents of the s functions.</param>
/// <param name="PExponents">The exponents of the p functions.</param>
internal sealed record Atom(string Name, int SOrbitals, int POrbitals, double[] SExponents, double[] PExponents)
{
    public static IReadOnlyList<Atom> Known { get; } =
    [
        new("helium", 1, 0, [0.38, 2.0, 13.6], []),
        new("beryllium", 2, 0, [0.1, 1.8, 8.5, 57], []),
        new("neon", 2, 1, [0.95, 12, 56, 370], [0.85, 5.0]),
    ];

    public int Charge => 2 * (SOrbitals + 3 * POrbitals);
}
