using Bilinear.Solvers;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Solvers;

/// <summary>Parts of random programs, built round a point that is known to be feasible.</summary>
internal static class PlantedPrograms
{
    public static QuadraticProgram Program(
        QuadraticFunction objective, QuadraticRow[] rows, double[] lower, double[] upper) =>
        new(objective, rows, lower, upper, new bool[lower.Length]);

    public static QuadraticFunction Linear(params double[] coefficients) =>
        new([.. coefficients.Select((value, j) => new LinearTerm(j, value)).Where(term => term.Coefficient != 0)], []);

    public static double[] SparseVector(Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Chance(0.4) ? random.Next(-8, 9) / 4.0 : 0)];

    /// <summary>A sum of squares of linear forms, which is singular if they are few.</summary>
    public static ProductTerm[] Squares(int count, double[][] forms) =>
    [
        .. from first in Enumerable.Range(0, count)
           from second in Enumerable.Range(first, count - first)
           let coefficient = forms.Sum(form => form[first] * form[second]) * (first == second ? 1 : 2)
           where coefficient != 0
           select new ProductTerm(first, second, coefficient),
    ];

    /// <summary>Two sides that admit a value. Each is tight, loose or missing.</summary>
    public static (double Lower, double Upper) SidesAround(Random random, double value) => (
        value - random.Pick(0, random.Uniform(0.1, 3), double.PositiveInfinity),
        value + random.Pick(0, random.Uniform(0.1, 3), double.PositiveInfinity));

    public static QuadraticRow RowAround(Random random, QuadraticFunction function, double[] point)
    {
        (double lower, double upper) = SidesAround(random, function.Evaluate(point));
        return new QuadraticRow(function, lower, upper);
    }

    /// <summary>Chooses multipliers for the tight sides, and then the costs that make the point stationary.</summary>
    public static (QuadraticProgram Program, double[] Optimum) WithOptimum(Random random)
    {
        int count = random.Next(1, 20);
        double[] point = [.. Enumerable.Range(0, count).Select(_ => random.Next(-20, 21) / 4.0)];
        (double Lower, double Upper)[] box = [.. point.Select(value => SidesAround(random, value))];
        double[][] forms = [.. Enumerable.Range(0, random.Pick(0, 2, count)).Select(_ => SparseVector(random, count))];
        var curvature = new QuadraticFunction([], Squares(count, forms));
        QuadraticRow[] rows =
        [
            .. Enumerable.Range(0, random.Next(0, 20))
                .SelectMany(_ => Enumerable.Repeat(Linear(SparseVector(random, count)), random.Pick(1, 1, 2)))
                .Select(function => RowAround(random, function, point)),
        ];
        double[] costs = [.. point.Select((value, j) => Multiplier(value, box[j].Lower, box[j].Upper))];
        curvature.AddGradient(point, -1, costs);
        foreach (QuadraticRow row in rows)
        {
            row.Function.AddGradient(point, Multiplier(row.Function.Evaluate(point), row.Lower, row.Upper), costs);
        }

        QuadraticFunction objective = Linear(costs) with { Products = curvature.Products };
        return (Program(objective, rows, [.. box.Select(b => b.Lower)], [.. box.Select(b => b.Upper)]), point);

        double Multiplier(double value, double lower, double upper) =>
            (value == lower ? random.Next(4) : 0) - (value == upper ? random.Next(4) : 0);
    }

    public static void AssertFeasible(QuadraticProgram program, double[] point)
    {
        Assert.All(point, (value, j) => Assert.InRange(value, program.Lower[j], program.Upper[j]));
        Assert.All(program.Rows, row =>
        {
            double largest = row.Function.Linear
                .Select(term => term.Coefficient * point[term.Variable]).Append(0).Max(Math.Abs);
            double tolerance = 1e-7 * Math.Max(1, largest / 1000);
            Assert.InRange(row.Function.Evaluate(point), row.Lower - tolerance, row.Upper + tolerance);
        });
    }
}
