using Bilinear.Relaxations;
using Bilinear.Solvers;

namespace Bilinear.Tests.Support;

/// <summary>What a random program is to contain. The shares are the chances for each variable, term or row.</summary>
internal sealed record ProgramShape(int Variables, int Rows = 0)
{
    public double IntegerShare { get; init; }

    public double QuadraticRowShare { get; init; }

    public double InfiniteEndShare { get; init; }

    public double Density { get; init; } = 0.6;
}

/// <summary>Random programs round a planted feasible point.</summary>
/// <remarks>All numbers are small multiples of 1/8, so the point meets its tight rows exactly.</remarks>
internal static class RandomPrograms
{
    public static (QuadraticProgram Program, double[] Point) Program(this Random random, ProgramShape shape)
    {
        bool[] isInteger = [.. Enumerable.Range(0, shape.Variables).Select(_ => random.Chance(shape.IntegerShare))];
        Interval[] ranges = Array.ConvertAll(isInteger, random.Range);
        double[] point = [.. ranges.Select((range, k) => random.GridValueIn(range, isInteger[k]))];
        double End(double end, double open) => random.Chance(shape.InfiniteEndShare) ? open : end;
        var program = new QuadraticProgram(
            random.Function(shape.Variables, shape.Density) with { Constant = random.Eighths(2) },
            [.. Enumerable.Range(0, shape.Rows).Select(_ => random.RowThrough(point, shape))],
            [.. ranges.Select(range => End(range.Lower, double.NegativeInfinity))],
            [.. ranges.Select(range => End(range.Upper, double.PositiveInfinity))],
            isInteger);
        return (program, point);
    }

    /// <summary>A box inside the program's that holds the point, often on its boundary.</summary>
    public static Box BoxAround(this Random random, double[] point, QuadraticProgram program, double margin = 0)
    {
        var box = new Box(program);
        for (int k = 0; k < point.Length; k++)
        {
            double Reach() =>
                random.Pick(
                    program.IsInteger[k] ? 0 : margin, program.IsInteger[k] ? 1 : 0.375, 2, double.PositiveInfinity);
            box[k] = box[k].Intersect(new Interval(point[k] - Reach(), point[k] + Reach()));
        }

        return box;
    }

    /// <summary>An end of a finite range, or a number between them.</summary>
    public static double ValueIn(this Random random, Interval range) =>
        random.Pick(range.Lower, range.Upper, random.Uniform(range.Lower, range.Upper));

    /// <summary>A range that may be huge, tiny, a point or far from zero.</summary>
    public static Interval AwkwardRange(this Random random)
    {
        double lower = random.Pick(0, 1, 1e-6, 1e6) * random.Uniform(-1, 1);
        return new Interval(lower, lower + random.Pick(0, 1e-9, 1, 1, 1e7) * random.NextDouble());
    }

    public static QuadraticFunction Function(this Random random, int variables, double density)
    {
        IEnumerable<ProductTerm> products =
            from second in Enumerable.Range(0, variables)
            from first in Enumerable.Range(0, second + 1)
            where random.Chance(density)
            select new ProductTerm(first, second, random.Eighths(3));
        IEnumerable<LinearTerm> linear = Enumerable.Range(0, variables)
            .Where(_ => random.Chance(0.7)).Select(variable => new LinearTerm(variable, random.Eighths(3)));
        return new QuadraticFunction([.. linear], [.. products]);
    }

    public static Model ToModel(this QuadraticProgram program)
    {
        var model = new Model();
        Variable[] x = [.. program.IsInteger.Select((isInteger, k) => model.AddVariable(
            $"x{k}", program.Lower[k], program.Upper[k], isInteger ? VariableKind.Integral : VariableKind.Continuous))];
        program.StateIn(model, x);
        return model;
    }

    /// <summary>Gives a model the program's objective and rows, with an expression in each variable's place.</summary>
    public static void StateIn(this QuadraticProgram program, Model model, Expression[] x)
    {
        Expression Restate(QuadraticFunction function) => function.Constant
            + Expression.Sum(function.Linear.Select(term => term.Coefficient * x[term.Variable]))
            + Expression.Sum(function.Products.Select(term => term.Coefficient * x[term.First] * x[term.Second]));
        model.Minimize(Restate(program.Objective));
        foreach (QuadraticRow row in program.Rows)
        {
            model.AddConstraint(Constraint.Between(row.Lower, Restate(row.Function), row.Upper));
        }
    }

    /// <summary>The products of a sum of squares of random linear forms.</summary>
    public static ProductTerm[] Squares(this Random random, int variables, int count, double sign = 1)
    {
        double[][] forms = [.. Enumerable.Range(0, count).Select(_ => random.Vector(variables))];
        return [.. from second in Enumerable.Range(0, variables)
                   from first in Enumerable.Range(0, second + 1)
                   select new ProductTerm(first, second,
                       (first == second ? sign : 2 * sign) * forms.Sum(form => form[first] * form[second]))];
    }

    private static double Eighths(this Random random, int largest) =>
        random.Pick(-1, 1) * random.Next(1, 8 * largest + 1) / 8.0;

    private static Interval Range(this Random random, bool isInteger)
    {
        double lower = isInteger ? random.Next(-2, 2) : random.Pick(0, random.Eighths(2));
        return new Interval(lower, lower + (isInteger ? random.Pick(1, 1, 3) : Math.Abs(random.Eighths(4))));
    }

    private static double GridValueIn(this Random random, Interval range, bool isInteger) =>
        isInteger ? Math.Round(random.ValueIn(range)) : Math.Round(8 * random.ValueIn(range)) / 8;

    private static QuadraticRow RowThrough(this Random random, double[] point, ProgramShape shape)
    {
        QuadraticFunction function = random.Function(point.Length, random.Chance(shape.QuadraticRowShare) ? 0.3 : 0);
        double value = function.Evaluate(point), open = double.PositiveInfinity;
        (double below, double above) = random.Pick((0, 0), (0, open), (open, 0), (1, open), (open, 1), (0.5, 0.25));
        return new QuadraticRow(function, value - below, value + above);
    }
}
