using Bilinear.Relaxations;
using Bilinear.Relaxations.McCormick;
using Bilinear.Relaxations.Semidefinite;

namespace Bilinear.Search.Bounding;

/// <summary>The relaxations that a user can name.</summary>
internal static class RelaxationTable
{
    private const string Automatic = "bmc";

    private static readonly (string Name, Func<BoundProblem, IRootRelaxation> Create)[] Entries =
    [
        ("smc", problem => McCormickRelaxation.Symmetric(problem.Program)),
        ("bmc", problem => McCormickRelaxation.Bilinear(problem.Split)),
        ("sdp", Semidefinite),
    ];

    public static IReadOnlyList<string> Names => Array.ConvertAll(Entries, entry => entry.Name);

    public static IRootRelaxation Create(BoundProblem problem) =>
        Array.Find(Entries, entry => entry.Name == (problem.Options.Relaxation ?? Automatic)).Create(problem);

    private static SemidefiniteRoot Semidefinite(BoundProblem problem)
    {
        var box = new Box(problem.Program);
        return box.Count > SemidefiniteRoot.MostVariables
            ? throw new NotSupportedException(
                $"The sdp relaxation takes up to {SemidefiniteRoot.MostVariables} variables, and this model needs {box.Count}.")
            : problem.Model.Variables.FirstOrDefault(variable => !box[variable.Index].IsFinite) is { } open
            ? throw new NotSupportedException($"The sdp relaxation needs finite bounds, and '{open.Name}' lacks one.")
            : new SemidefiniteRoot(problem.Program);
    }
}
