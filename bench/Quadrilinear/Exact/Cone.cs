using System.Numerics;

namespace Bilinear.Bench.Quadrilinear.Exact;

/// <summary>An extreme ray, and the numbers of the inequalities that it meets with equality.</summary>
internal sealed record Ray(BigInteger[] Vector, IndexSet Tight);

/// <summary>
/// The cone {v : a'v ≥ 0 for each added a}, as lines and extreme rays, by the double description method.
/// </summary>
/// <remarks>
/// With inequalities (b, a) for b + a'x ≥ 0, the rays are the vertices (1, x) of a polytope. With points (1, x) in
/// their place, the rays are the facets of the points' hull.
/// </remarks>
internal sealed class Cone(int dimension)
{
    private int _added;

    /// <summary>A basis of the vectors that are orthogonal to everything added so far.</summary>
    public List<BigInteger[]> Lines { get; private set; } = [.. Enumerable.Range(0, dimension).Select(axis =>
        Enumerable.Range(0, dimension).Select(k => k == axis ? BigInteger.One : BigInteger.Zero).ToArray())];

    public List<Ray> Rays { get; private set; } = [];

    public static Cone Of(int dimension, IEnumerable<BigInteger[]> inequalities)
    {
        var cone = new Cone(dimension);
        foreach (BigInteger[] inequality in inequalities)
        {
            cone.Add(inequality);
        }

        return cone;
    }

    public static BigInteger Dot(BigInteger[] left, BigInteger[] right)
    {
        BigInteger sum = 0;
        for (int k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    /// <summary>The same direction with no common divisor.</summary>
    public static BigInteger[] Reduced(BigInteger[] vector)
    {
        BigInteger divisor = vector.Aggregate(BigInteger.Zero, BigInteger.GreatestCommonDivisor);
        return Array.ConvertAll(vector, entry => entry / divisor);
    }

    public void Add(BigInteger[] inequality)
    {
        if (Lines.Find(line => !Dot(inequality, line).IsZero) is { } crossing)
        {
            HalveLine(inequality, crossing);
        }
        else
        {
            CutRays(inequality);
        }

        _added++;
    }

    /// <summary>The vector moved along an inward direction until it lies in the inequality's plane.</summary>
    private static BigInteger[] Slide(BigInteger[] vector, BigInteger[] inward, BigInteger[] inequality)
    {
        (BigInteger weight, BigInteger shift) = (Dot(inequality, inward), Dot(inequality, vector));
        return Reduced([.. vector.Zip(inward, (entry, step) => weight * entry - shift * step)]);
    }

    private void HalveLine(BigInteger[] inequality, BigInteger[] crossing)
    {
        BigInteger[] inward = Dot(inequality, crossing).Sign > 0
            ? crossing
            : Array.ConvertAll(crossing, BigInteger.Negate);
        Lines = [.. Lines.Where(line => line != crossing).Select(line => Slide(line, inward, inequality))];
        Rays = Rays.ConvertAll(ray => new Ray(Slide(ray.Vector, inward, inequality), ray.Tight.With(_added)));
        Rays.Add(new Ray(inward, IndexSet.Below(_added)));
    }

    private void CutRays(BigInteger[] inequality)
    {
        ILookup<int, Ray> sides = Rays.ToLookup(ray => Dot(inequality, ray.Vector).Sign);
        List<Ray> kept = [.. sides[1], .. sides[0].Select(ray => ray with { Tight = ray.Tight.With(_added) })];
        foreach (Ray outside in sides[-1])
        {
            List<Ray> near = Rays.FindAll(ray => ray.Tight.CommonCount(outside.Tight) >= dimension - Lines.Count - 2);
            foreach (Ray inside in near.Where(ray => Dot(inequality, ray.Vector).Sign > 0))
            {
                // Two rays are adjacent if no third meets all the inequalities that both meet.
                IndexSet common = inside.Tight.Intersect(outside.Tight);
                int count = common.Count;
                if (near.Count(ray => common.CommonCount(ray.Tight) == count) == 2)
                {
                    kept.Add(new Ray(Slide(outside.Vector, inside.Vector, inequality), common.With(_added)));
                }
            }
        }

        Rays = kept;
    }
}
