using Bilinear.Solvers;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Search;

public class InvarianceTests
{
    [SeededProperty(MaxTest = 25)]
    public void PermutingShiftingAndRescalingTheVariablesKeepsTheAnswer(Seed seed)
    {
        Random random = seed.Random();
        QuadraticProgram program = random.Program(new ProgramShape(22, random.Pick(0, 0, 3)) { Density = 0.9 }).Program;
        var model = new Model();
        var x = new Expression[program.VariableCount];
        foreach (int k in Enumerable.Range(0, x.Length).OrderBy(_ => random.Next()))
        {
            (double scale, double shift) = (Math.Pow(2, random.Next(-8, 9)), random.Next(-20, 21));
            x[k] = model.AddVariable($"s{k}", (program.Lower[k] - shift) / scale,
                (program.Upper[k] - shift) / scale) * scale + shift;
        }

        program.StateIn(model, x);

        (SolveResult plain, SolveResult changed) = (Solver.Solve(program.ToModel()), Solver.Solve(model));

        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (plain.Status, changed.Status));
        Assert.InRange(plain.Bound!.Value, double.NegativeInfinity, changed.Objective!.Value + 1e-4);
        Assert.InRange(changed.Bound!.Value, double.NegativeInfinity, plain.Objective!.Value + 1e-4);
    }
}
