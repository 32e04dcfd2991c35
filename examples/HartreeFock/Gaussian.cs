namespace Bilinear.Examples.HartreeFock;

/// <summary>
/// The function exp(-αr²) about the nucleus, times x, y or z if Axis is 0, 1 or 2. It is not normalised.
/// </summary>
/// <remarks>The integrals are McMurchie and Davidson's, in which all centres coincide.</remarks>
internal sealed record Gaussian(double Exponent, int? Axis)
{
    public static double Overlap(Gaussian a, Gaussian b) =>
        Hermite(a, b).Where(part => part.Orders is [0, 0, 0]).Sum(part => part.Weight)
        * Math.Pow(Math.PI / (a.Exponent + b.Exponent), 1.5);

    public static double Kinetic(Gaussian a, Gaussian b) =>
        Overlap(a, b) * (a.Axis is null ? 3 : 5) * a.Exponent * b.Exponent / (a.Exponent + b.Exponent);

    /// <summary>The integral of ab / r.</summary>
    public static double Attraction(Gaussian a, Gaussian b)
    {
        double p = a.Exponent + b.Exponent;
        return 2 * Math.PI / p * Hermite(a, b).Sum(part => part.Weight * Coulomb(p, part.Orders));
    }

    /// <summary>The integral (ab|cd) of the repulsion between the charges ab and cd.</summary>
    public static double Repulsion(Gaussian a, Gaussian b, Gaussian c, Gaussian d)
    {
        double p = a.Exponent + b.Exponent, q = c.Exponent + d.Exponent;
        return 2 * Math.Pow(Math.PI, 2.5) / (p * q * Math.Sqrt(p + q)) * (
            from left in Hermite(a, b)
            from right in Hermite(c, d)
            let orders = left.Orders.Zip(right.Orders, (one, other) => one + other).ToArray()
            select left.Weight * right.Weight * Math.Pow(-1, right.Orders.Sum())
                * Coulomb(p * q / (p + q), orders)).Sum();
    }

    /// <summary>
    /// The product ab as derivatives of exp(-pr²) by its centre: x is D / 2p, and x² is D² / 4p² + 1 / 2p.
    /// </summary>
    private static (int[] Orders, double Weight)[] Hermite(Gaussian a, Gaussian b)
    {
        double half = 0.5 / (a.Exponent + b.Exponent);
        int[] orders = [.. Enumerable.Range(0, 3).Select(axis => (a.Axis == axis ? 1 : 0) + (b.Axis == axis ? 1 : 0))];
        (int[], double) highest = (orders, Math.Pow(half, orders.Sum()));
        return orders.Contains(2) ? [highest, ([0, 0, 0], half)] : [highest];
    }

    /// <summary>
    /// A derivative of the Boys function F₀(αr²) at r = 0, of order 0, 2 or 4 along each axis unless it is zero.
    /// </summary>
    private static double Coulomb(double exponent, int[] orders) => orders.Any(int.IsOddInteger)
        ? 0
        : Math.Pow(-2 * exponent, orders.Sum() / 2) * (orders.Contains(4) ? 3 : 1) / (orders.Sum() + 1);
}
