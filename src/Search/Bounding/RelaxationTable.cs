using Bilinear.Relaxations;
using Bilinear.Relaxations.McCormick;

namespace Bilinear.Search.Bounding;

/// <summary>The relaxations that a user can name.</summary>
internal static class RelaxationTable
{
    private const string Automatic = "bmc";

    private static readonly (string Name, Func<BoundProblem, IRootRelaxation> Create)[] Entries =
    [
        ("smc", problem => McCormickRelaxation.Symmetric(problem.Program)),
        ("bmc", problem => McCormickRelaxation.Bilinear(problem.Split)),
    ];

    public static IReadOnlyList<string> Names => Array.ConvertAll(Entries, entry => entry.Name);

    public static IRootRelaxation Create(BoundProblem problem) =>
        Array.Find(Entries, entry => entry.Name == (problem.Options.Relaxation ?? Automatic)).Create(problem);
}
