using Bilinear.Solvers.Simplex;

namespace Bilinear.Tests.Solvers.Simplex;

/// <summary>Checks an answer of the simplex against the program's own data.</summary>
internal static class Certificates
{
    private const double Feasibility = 1e-7;
    private const double Cancelled = 1e-9;

    public static void AssertProved(this DualSimplex simplex, SimplexStatus status)
    {
        if (status == SimplexStatus.Infeasible)
        {
            Assert.True(simplex.Lagrangian(new double[simplex.ColumnCount], simplex.FarkasRay) > 0);
            return;
        }

        AssertWithin(simplex, simplex.Values, bound => bound);
        Assert.Equal(Dot(simplex.Costs, simplex.Values), simplex.Objective, simplex.Gap());
        if (status == SimplexStatus.Unbounded)
        {
            AssertWithin(simplex, simplex.PrimalRay, bound => double.IsFinite(bound) ? 0 : bound);
            Assert.True(Dot(simplex.Costs, simplex.PrimalRay) < 0);
            return;
        }

        Assert.Equal(SimplexStatus.Optimal, status);
        Assert.Equal(simplex.Objective, simplex.Lagrangian(simplex.Costs, simplex.Duals), simplex.Gap());
        for (int row = 0; row < simplex.RowCount; row++)
        {
            Assert.Equal(simplex.Activity(row, simplex.Values), simplex.RowActivities[row], Feasibility);
        }
    }

    public static double Gap(this DualSimplex simplex) => 1e-7 * (1 + Math.Abs(simplex.Objective));

    /// <summary>The least of c'x + y'(s - Ax) over the bounds of x and s.</summary>
    public static double Lagrangian(this DualSimplex simplex, ReadOnlySpan<double> costs, ReadOnlySpan<double> duals)
    {
        static double Least(double slope, double lower, double upper) =>
            Math.Abs(slope) < Cancelled ? 0 : slope * (slope > 0 ? lower : upper);

        double least = 0;
        double[] slopes = simplex.Combine(duals);
        for (int row = 0; row < simplex.RowCount; row++)
        {
            least += Least(duals[row], simplex.RowLower(row), simplex.RowUpper(row));
        }

        for (int column = 0; column < slopes.Length; column++)
        {
            least += Least(costs[column] - slopes[column], simplex.ColumnLower[column], simplex.ColumnUpper[column]);
        }

        return least;
    }

    /// <summary>A'y.</summary>
    public static double[] Combine(this DualSimplex simplex, ReadOnlySpan<double> multipliers)
    {
        double[] sums = new double[simplex.ColumnCount];
        for (int row = 0; row < simplex.RowCount; row++)
        {
            foreach ((int column, double coefficient) in simplex.Row(row))
            {
                sums[column] += multipliers[row] * coefficient;
            }
        }

        return sums;
    }

    private static void AssertWithin(DualSimplex simplex, ReadOnlySpan<double> point, Func<double, double> side)
    {
        void Check(double value, double lower, double upper) =>
            Assert.InRange(value, side(lower) - Feasibility, side(upper) + Feasibility);

        for (int column = 0; column < simplex.ColumnCount; column++)
        {
            Check(point[column], simplex.ColumnLower[column], simplex.ColumnUpper[column]);
        }

        for (int row = 0; row < simplex.RowCount; row++)
        {
            Check(simplex.Activity(row, point), simplex.RowLower(row), simplex.RowUpper(row));
        }
    }

    private static double Activity(this DualSimplex simplex, int row, ReadOnlySpan<double> point)
    {
        double[] values = point.ToArray();
        return simplex.Row(row).ToArray().Sum(term => term.Coefficient * values[term.Variable]);
    }

    private static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        first.ToArray().Zip(second.ToArray(), (a, b) => a * b).Sum();
}
