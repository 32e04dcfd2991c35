using Bilinear.LinearAlgebra;
using Bilinear.Search;
using Bilinear.Search.Blocks;
using Bilinear.Search.Presolve;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear;

/// <summary>Finds global optima of models. Calls are independent, and may run at the same time.</summary>
public static class Solver
{
    /// <summary>Finds the best point of a model, and a bound that proves it.</summary>
    /// <param name="model">The model, which is not changed.</param>
    /// <param name="options">Limits and tolerances, or null for the defaults.</param>
    /// <param name="cancellation">Ends the solve early, with the best point and bound so far; nothing is thrown.</param>
    public static SolveResult Solve(Model model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        var budget = new Budget(options.TimeLimit ?? TimeSpan.MaxValue, cancellation);
        QuadraticProgram program = ModelTranslator.Translate(model);
        if (!program.HasCrossedBounds)
        {
            if (DirectSolver.For(program, budget) is not null)
            {
                return new SolveRun(model, options, Reduction.None(program), [Subprogram.Whole(program)], budget).Run();
            }

            if (Presolver.Reduce(program, budget) is { } reduction)
            {
                return new SolveRun(model, options, reduction, BlockSplitter.Split(reduction.Program), budget).Run();
            }
        }

        return new SolveResult(SolveStatus.Infeasible, null, new SolveProgress(null, null, 0, budget.Elapsed));
    }

    /// <summary>Reports the size and structure of a model without solving it.</summary>
    public static ModelInfo Describe(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ModelDescription.Of(model);
    }
}
