using Bilinear.Solvers;

namespace Bilinear.Tests.Support;

/// <summary>
/// Small models with equations, integers, free variables, bad scaling, repeated rows or no feasible point.
/// </summary>
internal static class AwkwardModels
{
    /// <summary>A program, and a model of it whose variables and rows may be scaled by powers of two.</summary>
    public static (QuadraticProgram Program, Model Model) AwkwardModel(this Random random)
    {
        QuadraticProgram program = random.Program(new ProgramShape(random.Next(2, 6), random.Next(4))
        {
            IntegerShare = random.Pick(0, 0, 0.4, 1),
            QuadraticRowShare = random.Pick(0, 0.7),
            InfiniteEndShare = random.Pick(0, 0, 0.25),
            Density = random.Pick(0.2, 0.6, 1),
        }).Program;
        int spread = random.Pick(0, 0, 10);
        double Scale() => Math.ScaleB(1, random.Next(-spread, spread + 1));

        double shift = random.Pick(0, 0, 0, 1);
        IEnumerable<QuadraticRow> rows = program.Rows.Concat(program.Rows.Take(random.Pick(0, 0, 1)));
        program = program with { Rows = [.. rows.Select(row => Moved(row, shift, Scale()))] };

        var model = new Model();
        program.StateIn(model, [.. program.IsInteger.Select((isInteger, k) =>
        {
            (double scale, VariableKind kind) =
                isInteger ? (1, VariableKind.Integral) : (Scale(), VariableKind.Continuous);
            return scale * model.AddVariable($"x{k}", program.Lower[k] / scale, program.Upper[k] / scale, kind);
        })]);
        return (program, model);
    }

    private static QuadraticRow Moved(QuadraticRow row, double shift, double scale) => new(
        new QuadraticFunction(
            Array.ConvertAll(row.Function.Linear, term => term with { Coefficient = scale * term.Coefficient }),
            Array.ConvertAll(row.Function.Products, term => term with { Coefficient = scale * term.Coefficient })),
        scale * (row.Lower + shift),
        scale * (row.Upper + shift));
}
