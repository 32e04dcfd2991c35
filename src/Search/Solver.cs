using Bilinear.LinearAlgebra;
using Bilinear.Search;
using Bilinear.Search.Blocks;
using Bilinear.Search.Bounding;
using Bilinear.Search.Presolve;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear;

/// <summary>Finds global optima of models. Calls are independent, and may run at the same time.</summary>
public static class Solver
{
    /// <summary>How far the rows of an infeasible model are widened for a second look.</summary>
    private const double Leniency = Feasibility.Tolerance / 4;

    private const long NodesToFindLenientPoint = 100;

    /// <summary>Finds the best point of a model, and a bound that proves it.</summary>
    /// <param name="model">The model, which is not changed.</param>
    /// <param name="options">Limits and tolerances, or null for the defaults.</param>
    /// <param name="cancellation">
    /// Ends the solve early, with the best point and bound so far; nothing is thrown.
    /// </param>
    public static SolveResult Solve(Model model, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        if (options.Start is { } start && !start.Fits(model))
        {
            throw new ArgumentException(
                "The start must be a solution of this model, with a value for every variable.", nameof(options));
        }

        var budget = new Budget(options.TimeLimit ?? TimeSpan.MaxValue, cancellation);
        QuadraticProgram program = ModelTranslator.Translate(model, options.Grouping);
        SolveResult exact = Search(model, program, options, budget, long.MaxValue);
        if (exact.Status != SolveStatus.Infeasible)
        {
            return exact;
        }

        // Rows that conflict by less than the feasibility tolerance still admit points that count as feasible.
        SolveResult lenient = Search(model, Widened(program), options, budget, exact.Nodes + NodesToFindLenientPoint);
        return lenient.Solution is null ? exact : lenient;
    }

    /// <summary>Proves a bound on the optimum from one relaxation and its cuts, without searching.</summary>
    /// <param name="model">The model, which is not changed.</param>
    /// <param name="options">The relaxation, the cuts and the limits, or null for the defaults.</param>
    /// <param name="cancellation">Ends the call early, with the best bound so far; nothing is thrown.</param>
    /// <exception cref="NotSupportedException">The named relaxation cannot take this model.</exception>
    public static BoundResult Bound(Model model, BoundOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new BoundOptions();
        if (options.Partition?.Any(variable => variable?.Model != model) == true)
        {
            throw new ArgumentException("The partition must hold only variables of this model.", nameof(options));
        }

        var budget = new Budget(options.TimeLimit ?? TimeSpan.MaxValue, cancellation);
        QuadraticProgram program = ModelTranslator.Translate(model, options.Grouping);
        BoundResult exact = new BoundRun(model, options, budget).Run(program);
        return exact.Status == BoundStatus.Infeasible
            ? new BoundRun(model, options, budget).Run(Widened(program))
            : exact;
    }

    /// <summary>Reports the size and structure of a model without solving it.</summary>
    public static ModelInfo Describe(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return ModelDescription.Of(model);
    }

    private static SolveResult Search(
        Model model, QuadraticProgram program, SolveOptions options, Budget budget, long nodesToFindPoint)
    {
        bool isDirect = program.HasLinearRows && DirectSolver.For(program, budget) is not null;
        Reduction? reduction = program.HasCrossedBounds ? null
            : isDirect ? Reduction.None(program)
            : Presolver.Reduce(program, budget);
        if (reduction is null)
        {
            return new SolveResult(SolveStatus.Infeasible, null, new SolveProgress(null, null, 0, budget.Elapsed));
        }

        Subprogram[] blocks = isDirect ? [Subprogram.Whole(program)] : BlockSplitter.Split(reduction.Program);
        return new SolveRun(model, options, reduction, blocks, budget) { NodesToFindPoint = nodesToFindPoint }
            .Run(options.Start is { } start ? StartPoint.Complete(start, program, budget) : null);
    }

    private static QuadraticProgram Widened(QuadraticProgram program) => program with
    {
        Rows = Array.ConvertAll(
            program.Rows, row => new QuadraticRow(row.Function, row.Lower - Leniency, row.Upper + Leniency)),
    };
}
