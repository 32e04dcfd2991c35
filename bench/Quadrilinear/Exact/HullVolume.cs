using System.Numerics;

namespace Bilinear.Bench.Quadrilinear.Exact;

/// <summary>The exact volume of the convex hull of some points.</summary>
/// <remarks>
/// A face is the union of the pyramids from one of its points over those of its facets that miss the point. Repeated
/// down to single points, this cuts the hull into simplices. The recursion is as deep as the dimension.
/// </remarks>
internal static class HullVolume
{
    /// <param name="points">Each point x as a positive multiple of (1, x). They may repeat.</param>
    public static Rational Of(IEnumerable<BigInteger[]> points)
    {
        BigInteger[][] distinct = [.. points.Select(Cone.Reduced).DistinctBy(point => string.Join(' ', point))];
        int order = distinct[0].Length;
        var facets = Cone.Of(order, distinct);
        if (facets.Lines.Count > 0)
        {
            return 0;
        }

        Rational sum =
            Pyramids(IndexSet.Below(distinct.Length), facets.Rays.ConvertAll(facet => facet.Tight), [], distinct);
        return Enumerable.Range(1, order - 1).Aggregate(sum, (volume, factor) => volume * new Rational(1, factor));
    }

    private static Rational Pyramids(IndexSet face, List<IndexSet> facets, BigInteger[][] apexes, BigInteger[][] points)
    {
        int apex = face.First;
        apexes = [.. apexes, points[apex]];
        if (apexes.Length == points[apex].Length)
        {
            BigInteger scale = apexes.Aggregate(BigInteger.One, (product, point) => product * point[0]);
            return new Rational(AbsoluteDeterminant(apexes), scale);
        }

        return facets.Where(facet => !facet.Contains(apex))
            .Aggregate((Rational)0, (sum, facet) => sum + Pyramids(facet, FacetsOf(facet, facets), apexes, points));
    }

    /// <summary>The facets of a face are the largest of its intersections with its siblings.</summary>
    private static List<IndexSet> FacetsOf(IndexSet face, List<IndexSet> siblings)
    {
        List<IndexSet> largest = [];
        foreach (IndexSet part in siblings.Select(face.Intersect).OrderByDescending(part => part.Count))
        {
            if (part.Count < face.Count && !largest.Exists(other => other.CommonCount(part) == part.Count))
            {
                largest.Add(part);
            }
        }

        return largest;
    }

    /// <summary>Bareiss's elimination, whose divisions are exact. The matrix must be regular.</summary>
    private static BigInteger AbsoluteDeterminant(BigInteger[][] matrix)
    {
        List<BigInteger[]> rows = [.. matrix];
        BigInteger previous = 1;
        while (rows.Find(row => !row[0].IsZero) is { } pivot)
        {
            rows.Remove(pivot);
            rows = rows.ConvertAll(row =>
                row.Zip(pivot, (entry, above) => (entry * pivot[0] - row[0] * above) / previous).Skip(1).ToArray());
            previous = pivot[0];
        }

        return BigInteger.Abs(previous);
    }
}
