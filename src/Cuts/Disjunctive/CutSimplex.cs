using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bilinear.LinearAlgebra;
using Bilinear.Solvers;
using Bilinear.Solvers.Simplex;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Bilinear.Cuts.Disjunctive;

/// <summary>Solves a cut-generating program by the dual simplex, bringing rows in as they are violated.</summary>
/// <remarks>
/// The columns are the moves of the first three terms away from equal shares of the point, and the fourth term takes
/// up their sum. So there are no equations, the first basis is dual feasible, and every later one gives a cut.
/// </remarks>
internal sealed class CutSimplex
{
    private const int Terms = CutProgram.TermCount, MovingTerms = Terms - 1;

    /// <summary>The first rows are those with less slack than this at the point.</summary>
    private const double Tight = 0.01;

    /// <summary>Another row comes in once the moves violate it by this much.</summary>
    private const double Violation = 1e-9;

    private readonly CutProgram _program;
    private readonly LinearTerm[][][] _rowsOfTerm;
    private readonly DualSimplex _simplex;
    private readonly Lanes[] _restingActivities;
    private readonly bool[] _isLoaded;
    private readonly List<int> _loaded = [];

    private CutSimplex(CutProgram program)
    {
        _program = program;
        _rowsOfTerm = [.. Enumerable.Range(0, Terms).Select(program.RowsOf)];
        _restingActivities = new Lanes[program.RowCount];
        program.Multiply(program.EqualShares(), _restingActivities);
        _isLoaded = new bool[Terms * program.RowCount];

        double[] costs = new double[MovingTerms * program.Frame.Length];
        double[] lower = [.. costs.Select(_ => double.NegativeInfinity)], upper = [.. costs.Select(_ => double.PositiveInfinity)];
        (costs[DepthColumn], lower[DepthColumn]) = (1, 0);
        _simplex = new DualSimplex(costs, lower, upper);
    }

    private int DepthColumn => MovingTerms * _program.Frame.Depth;

    public static FrameCut Solve(CutProgram program, Budget budget) => new CutSimplex(program).Run(budget);

    private FrameCut Run(Budget budget)
    {
        Lanes[] activities = [.. _restingActivities];
        while (LoadViolatedRows(Flat(activities)) && _simplex.Solve(budget) == SimplexStatus.Optimal)
        {
            _program.Multiply(CurrentShares(), activities);
            budget.Spend(4 * _program.Work);
        }

        var multipliers = new Lanes[_program.RowCount];
        for (int k = 0; k < _simplex.Duals.Length; k++)
        {
            Flat(multipliers)[_loaded[k]] = Math.Max(0, _simplex.Duals[k]);
        }

        return _program.CutFrom(multipliers, new Lanes[_program.Frame.Length]);
    }

    private static Span<double> Flat(Span<Lanes> lanes) => MemoryMarshal.Cast<Lanes, double>(lanes);

    private bool LoadViolatedRows(ReadOnlySpan<double> activities)
    {
        int oldCount = _loaded.Count;
        for (int place = 0; place < activities.Length; place++)
        {
            if (!_isLoaded[place] && activities[place] < (oldCount == 0 ? Tight : -Violation))
            {
                _isLoaded[place] = true;
                _loaded.Add(place);
                (int row, int term) = Math.DivRem(place, Terms);
                _simplex.AddRow(OverMoves(_rowsOfTerm[term][row], term), -_restingActivities[row][term], double.PositiveInfinity);
            }
        }

        return _loaded.Count > oldCount;
    }

    private LinearTerm[] OverMoves(LinearTerm[] row, int term)
    {
        List<LinearTerm> moves = [];
        foreach ((int index, double coefficient) in row)
        {
            int column = MovingTerms * index;
            moves.AddRange(
                column == DepthColumn ? [new(column, coefficient)]
                : term < MovingTerms ? [new(column + term, coefficient)]
                : [new(column, -coefficient), new(column + 1, -coefficient), new(column + 2, -coefficient)]);
        }

        return [.. moves];
    }

    private Lanes[] CurrentShares()
    {
        Lanes[] shares = _program.EqualShares();
        for (int index = 0; index < shares.Length; index++)
        {
            ReadOnlySpan<double> move = _simplex.Values.Slice(MovingTerms * index, MovingTerms);
            shares[index] += Vector256.Create(move[0], move[1], move[2], -move[0] - move[1] - move[2]);
        }

        shares[_program.Frame.Depth] = Vector256.Create(_simplex.Values[DepthColumn]);
        return shares;
    }
}
