using Bilinear.LinearAlgebra;
using Bilinear.Search.Heuristics;
using Bilinear.Search.Tree;
using Bilinear.Solvers;

namespace Bilinear.Search.Blocks;

/// <summary>Solves one block: straight by its own solver if it is linear or convex, and by a tree if that leaves a gap.</summary>
internal sealed class BlockSearch(QuadraticProgram program, Incumbent incumbent, Budget budget)
{
    private readonly PointFinder _points = new(program, incumbent, budget);
    private double? _directBound;
    private BranchAndBound? _tree;

    public Incumbent Incumbent => incumbent;

    public double Bound =>
        IsUnbounded ? double.NegativeInfinity : _tree?.Bound ?? Math.Min(_directBound ?? double.NegativeInfinity, incumbent.Value);

    public long Nodes => Math.Max(_tree?.Nodes ?? 0, _directBound is null ? 0 : 1);

    public long Bytes => _tree?.Bytes ?? 0;

    public bool IsUnbounded => _points.HasFoundRay;

    public bool IsFinished => _tree?.IsFinished ?? Bound >= incumbent.Cutoff;

    /// <summary>The variables, by their numbers in the block, that lacked a bound where the search needed one.</summary>
    public IEnumerable<int> UnboundedVariables =>
        _tree?.DeadEnds.UnboundedVariables.Where(variable => variable < program.VariableCount) ?? [];

    public void Step()
    {
        if (_tree is null && _directBound is null && DirectSolver.For(program, budget) is { } solver)
        {
            _directBound = solver.Solve(incumbent, budget);
            return;
        }

        _tree ??= EngineChoice.StartSearch(program, _points, Bound, budget);
        _tree.Step();
    }
}
