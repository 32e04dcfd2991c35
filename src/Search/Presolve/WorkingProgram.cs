using Bilinear.Relaxations;
using Bilinear.Solvers;

namespace Bilinear.Search.Presolve;

/// <summary>
/// A program as presolve changes it. Variables keep their numbers; one that is taken out just stops occurring.
/// </summary>
internal sealed class WorkingProgram(QuadraticProgram original)
{
    public QuadraticFunction Objective { get; set; } = original.Objective;

    public QuadraticRow[] Rows { get; set; } = [.. original.Rows];

    public Box Box { get; } = new(original);

    public bool[] IsInteger => original.IsInteger;

    /// <summary>The variables taken out by substitution, in the order in which it happened.</summary>
    public List<Definition> Definitions { get; } = [];

    public bool IsInfeasible { get; set; }

    /// <summary>The number of terms and rows, which every useful round lowers.</summary>
    public long Size => Objective.TermCount + Rows.Sum(row => 1L + row.Function.TermCount);

    public QuadraticProgram Snapshot() => new(Objective, [.. Rows], [.. Box.Lower], [.. Box.Upper], IsInteger);
}
