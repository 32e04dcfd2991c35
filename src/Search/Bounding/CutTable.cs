using Bilinear.Cuts;
using Bilinear.Relaxations.Lifting;

namespace Bilinear.Search.Bounding;

/// <summary>What a family of cuts is built from. A family may add the products that it needs to the lifted space.</summary>
internal sealed record CutContext(BoundProblem Problem, LiftedProgram Lifted, CutPool Pool);

/// <summary>The families of cuts that a user can name, and when each is used without being named.</summary>
internal static class CutTable
{
    private static readonly Family[] Entries =
    [
        new("rlt", context => new RltSeparator(context.Lifted), IsAutomatic: HasNoOwnRows),
        new("triangle", context => new OddCycleSeparator(context.Lifted), IsAutomatic: HasNoOwnRows),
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

    private sealed record Family(string Name, Func<CutContext, ISeparator> Create, Func<CutContext, bool> IsAutomatic);
}
