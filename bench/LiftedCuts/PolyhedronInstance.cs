using Bilinear.Cuts.LiftedFirstOrder;
using Bilinear.LinearAlgebra.Dense;
using Bilinear.Relaxations;
using Bilinear.Solvers;

namespace Bilinear.Bench.LiftedCuts;

/// <summary>
/// Minimise ‖x‖² outside the polyhedron Normals · x ≥ Sides, which has unit normals and holds the origin.
/// </summary>
internal sealed record PolyhedronInstance(DenseMatrix Normals, double[] Sides)
{
    public int Dimension => Normals.ColumnCount;

    public double Optimum => Sides.Min(side => side * side);

    public Metric Metric => Metric.OfDiagonal([.. Enumerable.Repeat(1.0, Dimension)])!;

    /// <summary>Half of each normal is zero, and a facet's distance is 1 + Gamma(√d, √d / 2).</summary>
    public static PolyhedronInstance Create(int dimension, int facets)
    {
        var random = new Random(dimension + facets);
        var normals = new DenseMatrix(facets, dimension);
        for (int facet = 0; facet < facets; facet++)
        {
            Span<double> normal = normals.Row(facet);
            while (VectorKernels.Norm(normal) == 0)
            {
                foreach (ref double entry in normal)
                {
                    entry = random.Next(2) == 0 ? 0 : 2 * random.NextDouble() - 1;
                }
            }

            VectorKernels.Scale(1 / VectorKernels.Norm(normal), normal);
        }

        // A gamma variate of whole shape is a sum of exponential ones.
        int shape = (int)Math.Round(Math.Sqrt(dimension));
        double Distance() =>
            1 - 0.5 * dimension * Enumerable.Range(0, shape).Average(_ => Math.Log(1 - random.NextDouble()));
        return new PolyhedronInstance(normals, [.. Enumerable.Range(0, facets).Select(_ => -Distance())]);
    }

    public PolyhedronSeparator CreateSeparator()
    {
        var copy = new DenseMatrix(Sides.Length, Dimension);
        Normals.Values.CopyTo(copy.Values);
        return new PolyhedronSeparator(Metric, copy, Sides);
    }

    /// <summary>Minimise q ≥ ‖x‖². The foot of any facet is feasible, so the farthest one bounds an optimum.</summary>
    public ConicEpigraph CreateEpigraph()
    {
        double reach = -Sides.Min();
        double[] Repeated(double x, double q) => [.. Enumerable.Repeat(x, Dimension), q];
        var program = new QuadraticProgram(
            new QuadraticFunction([new LinearTerm(Dimension, 1)], []),
            [],
            Repeated(double.NegativeInfinity, double.NegativeInfinity),
            Repeated(double.PositiveInfinity, double.PositiveInfinity),
            new bool[Dimension + 1]);
        return new ConicEpigraph(
            program, Repeated(1, 0)[..^1], new Box(Repeated(-reach, 0), Repeated(reach, reach * reach)));
    }

    public LinearTerm[] Facet(int facet, int firstVariable = 0) => [.. Enumerable.Range(0, Dimension)
        .Where(j => Normals[facet, j] != 0)
        .Select(j => new LinearTerm(firstVariable + j, Normals[facet, j]))];

    /// <summary>
    /// The centre of the largest ball that touches a facet at its point nearest to the origin, if there is one.
    /// </summary>
    public double[]? CentreOverFoot(int facet)
    {
        double radius = double.PositiveInfinity;
        for (int other = 0; other < Sides.Length && radius > 0; other++)
        {
            double cosine = VectorKernels.Dot(Normals.Row(facet), Normals.Row(other));
            radius = other == facet
                ? radius
                : Math.Min(radius, (Sides[facet] * cosine - Sides[other]) / Math.Max(0, 1 - cosine));
        }

        return radius > 0 && double.IsFinite(radius)
            ? Array.ConvertAll(Normals.Row(facet).ToArray(), entry => (Sides[facet] + radius) * entry)
            : null;
    }
}
