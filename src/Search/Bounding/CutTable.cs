using Bilinear.Cuts;
using Bilinear.Cuts.Disjunctive;
using Bilinear.Cuts.LiftedFirstOrder;
using Bilinear.Cuts.Perspective;
using Bilinear.Relaxations.Lifting;

namespace Bilinear.Search.Bounding;

/// <summary>
/// What a family of cuts is built from. A family may add the products that it needs to the lifted space.
/// </summary>
internal sealed record CutContext(BoundProblem Problem, LiftedProgram Lifted);

/// <summary>The families of cuts that a user can name, and when each is used without being named.</summary>
internal static class CutTable
{
    private static readonly Family[] Entries =
    [
        new("disj", context => Bilinear("disj", context, Disjunctions.DifferenceOfSquares), _ => false),
        new("extdisj", ExtendedMcCormick, _ => true),
        new("mixed", context => Bilinear("mixed", context, Disjunctions.Mixed), _ => false),
        new("saxena", Symmetric, LiftsSquares),
        new("psd", context => new EigenvectorSeparator(ProductBlocks.Symmetric(context.Lifted)), LiftsSquares),
        new("rlt", context => new RltSeparator(context.Lifted), IsAutomatic: HasNoOwnRows),
        new("triangle", context => new OddCycleSeparator(context.Lifted), IsAutomatic: HasNoOwnRows),
        new("lfo", context => new LiftedFirstOrderSeparator(context.Lifted, context.Problem.Budget), HasCones),
        new("perspective", context => ConeSeparator.For(context.Lifted), HasCones),
    ];

    public static IReadOnlyList<string> Names => Array.ConvertAll(Entries, family => family.Name);

    public static ISeparator[] Create(CutContext context)
    {
        // All are chosen before any is created, since creating one can add products.
        Family[] chosen = Array.FindAll(
            Entries, family => context.Problem.Options.Cuts?.Contains(family.Name) ?? family.IsAutomatic(context));
        return Array.ConvertAll(chosen, family => family.Create(context));
    }

    private static bool HasNoOwnRows(CutContext context) => context.Problem.Options.Relaxation != "sdp";

    private static bool HasCones(CutContext context) => context.Problem.Options.Relaxation == "soc";

    private static bool LiftsSquares(CutContext context) =>
        context.Lifted.Program.Functions().Any(function => Array.Exists(function.Products, term => term.IsSquare));

    private static DisjunctiveSeparator ExtendedMcCormick(CutContext context) =>
        Bilinear("extdisj", context, Disjunctions.ExtendedMcCormick, hasUnitVectors: false);

    private static DisjunctiveSeparator Symmetric(CutContext context) =>
        Disjunctive("saxena", context, ProductBlocks.Symmetric(context.Lifted), Disjunctions.Symmetric);

    private static DisjunctiveSeparator Bilinear(
        string name, CutContext context, Disjunction disjunction, bool hasUnitVectors = true) =>
        Disjunctive(
            name, context, ProductBlocks.Bilinear(context.Lifted, context.Problem.X), disjunction, hasUnitVectors);

    private static DisjunctiveSeparator Disjunctive(
        string name, CutContext context, ProductBlock[] blocks, Disjunction disjunction, bool hasUnitVectors = false) =>
        new(blocks, disjunction, new NearbyRows(context.Lifted, context.Problem.Program.VariableCount))
        {
            Name = name,
            WithUnitVectors = hasUnitVectors && context.Problem.Options.UnitVectorRows,
            OptimizesRanges = context.Problem.Options.OptimizeRanges,
            Method = context.Problem.Options.SimplexCuts ? CutSimplex.Solve : CutInteriorPoint.Solve,
            Threads = context.Problem.Options.Threads,
        };

    private sealed record Family(string Name, Func<CutContext, ISeparator> Create, Func<CutContext, bool> IsAutomatic);
}
