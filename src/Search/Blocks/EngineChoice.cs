using Bilinear.LinearAlgebra;
using Bilinear.Relaxations.Convexity;
using Bilinear.Relaxations.Lifting;
using Bilinear.Relaxations.Polyhedral;
using Bilinear.Search.Heuristics;
using Bilinear.Search.Tree;
using Bilinear.Solvers;

namespace Bilinear.Search.Blocks;

/// <summary>Picks the engine that suits a block, and starts the search with it.</summary>
internal static class EngineChoice
{
    public static BranchAndBound StartSearch(QuadraticProgram program, PointFinder points, double bound, Budget budget)
    {
        QuadraticProgram rewritten = SquareReformulation.Apply(program, budget);
        return new BranchAndBound(rewritten, new PolyhedralEngine(new LiftedProgram(rewritten), []), points, bound, budget);
    }
}
