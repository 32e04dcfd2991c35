using Bilinear.Relaxations;
using Bilinear.Relaxations.Convexity;
using Bilinear.Relaxations.Lifting;
using Bilinear.Relaxations.Polyhedral;
using Bilinear.Relaxations.Semidefinite;
using Bilinear.Search.Optimality;
using Bilinear.Search.Tree;
using Bilinear.Solvers;

namespace Bilinear.Search.Blocks;

/// <summary>Lists the engines that could suit a block, each with the work that its root is expected to take.</summary>
internal static class EngineChoice
{
    /// <summary>Past this many variables a semidefinite node takes seconds.</summary>
    private const int MostSemidefiniteVariables = 400;

    private static double Force => Tune.Get("ENGINE", 0);

    public static IEnumerable<Contender> Contenders(Incumbent incumbent)
    {
        QuadraticProgram program = incumbent.Program;
        var reductions = new OptimalityReductions(program);
        long order = program.VariableCount + 1;
        long products = program.Functions().SelectMany(function => function.Products).DistinctBy(term => (term.First, term.Second)).Count();

        if (Force != 2)
        {
            yield return new Contender((long)(Tune.Get("LPCOST", 300) * products * products), budget =>
            {
                QuadraticProgram rewritten = SquareReformulation.Apply(program, budget);
                return new NodeSolver(rewritten, new PolyhedralEngine(new LiftedProgram(rewritten), []), reductions, incumbent, budget);
            });
        }

        bool isFinite = Enumerable.Range(0, program.VariableCount).All(k => new Interval(program.Lower[k], program.Upper[k]).Magnitude < 1e10);
        if (Force == 2 || (Force == 0 && isFinite && order <= MostSemidefiniteVariables && products >= Tune.Get("SDPDENS", 1.5) * order))
        {
            yield return new Contender((long)(Tune.Get("SDPCOST", 20) * (order + 50) * (order + 50) * (order + 50)), budget =>
                new NodeSolver(program, new SemidefiniteEngine(program, Tune.Get("KKT", 1) > 0 ? reductions.FirstOrderRows() : []), reductions, incumbent, budget));
        }
    }
}
