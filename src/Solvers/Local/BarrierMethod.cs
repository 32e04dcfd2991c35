using Bilinear.LinearAlgebra;
using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.Solvers.Local;

/// <summary>Solves barrier problems roughly, lowering μ after each, or raising ρ if a row is still violated.</summary>
internal sealed class BarrierMethod(BarrierProblem problem, BarrierSystem system, BestPoint best)
{
    private const int MostIterations = 150;
    private const int MostIterationsPerProblem = 50;
    private const int MostRestorations = 4;

    /// <summary>The error, as a multiple of μ, at which a barrier problem counts as solved.</summary>
    private const double BarrierAccuracy = 10;
    private const double BarrierReduction = 0.2;
    private const double BarrierPower = 1.5;
    private const double SmallestBarrier = 1e-15;
    private const double GapTolerance = 1e-8;

    private const double PenaltyGrowth = 10;
    private const double LargestPenalty = 1e8;

    /// <summary>An elastic's multiplier below this share of ρ shows that the penalty is too weak to hold its row.</summary>
    private const double Saturation = 0.02;

    private readonly FilterLineSearch _search = new(problem, system, MostIterations + 1);
    private double _lastViolation;
    private int _futileRaises;

    public void Run(Budget budget)
    {
        system.Reset();
        _search.Reset();
        (_lastViolation, _futileRaises) = (double.PositiveInfinity, 0);
        double violationLimit = 2 * Math.Max(1, problem.Point.Infeasibility + problem.Point.Violation);
        int restorations = 0, lastChange = 0;
        for (int iteration = 0; iteration < MostIterations && iteration - lastChange < MostIterationsPerProblem; iteration++)
        {
            budget.Spend(3 * problem.Program.PassWork + 25L * problem.Sides.Length);
            double dualError = system.Linearise();
            bool isRunningAway = problem.Point.Violation > violationLimit;
            if (isRunningAway || (iteration > 0 && Error(dualError) <= BarrierAccuracy * problem.Barrier))
            {
                if (!(isRunningAway || IsPenaltyTooWeak() ? RaisePenalty() : LowerBarrier()))
                {
                    return;
                }

                violationLimit = Math.Max(violationLimit, 2 * problem.Point.Violation);
                lastChange = iteration;
                system.Linearise();
                _search.Reset();
            }

            if (!system.Factor(budget))
            {
                return;
            }

            if (!_search.Step(budget))
            {
                if (++restorations > MostRestorations)
                {
                    return;
                }

                problem.Restore();
                _search.Reset();
            }
        }
    }

    /// <summary>How far the iterate is from solving the barrier problem.</summary>
    private double Error(double dualError)
    {
        double centrality = 0;
        for (int k = 0; k < problem.Sides.Length; k++)
        {
            centrality = Math.Max(centrality, Math.Abs(problem.Point.Slacks[k] * problem.SideMultipliers[k] - problem.Barrier));
        }

        double dualScale = Math.Max(1, VectorKernels.MaxAbs(problem.RowMultipliers));
        return Math.Max(VectorKernels.MaxAbs(problem.Point.Residuals), Math.Max(dualError / dualScale, centrality));
    }

    private bool IsPenaltyTooWeak()
    {
        for (int elastic = 0; elastic < problem.ElasticCount; elastic++)
        {
            if (problem.IsPenalised(elastic) && problem.SideMultipliers[elastic] < Saturation * problem.Penalty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Returns false if the violation seems to be at a local minimum.</summary>
    private bool RaisePenalty()
    {
        _futileRaises = Math.Abs(problem.Point.Violation - _lastViolation) < 0.05 * problem.Point.Violation ? _futileRaises + 1 : 0;
        _lastViolation = problem.Point.Violation;
        problem.MultiplyPenalty(PenaltyGrowth);
        return problem.Penalty <= LargestPenalty && _futileRaises < 2;
    }

    /// <summary>Returns false if the iterate is feasible and μ is too small to matter to the objective.</summary>
    private bool LowerBarrier()
    {
        double weight = problem.Program.Weights[^1];
        double enough = weight == 0 ? 1
            : GapTolerance * Math.Max(weight, Math.Abs(problem.Point.Objective)) / Math.Max(1, problem.Program.VariableCount);
        enough = Math.Max(enough, SmallestBarrier);
        double barrier = problem.Barrier;
        bool isFeasible = best.Offer(problem);
        if (barrier <= SmallestBarrier || (isFeasible && barrier <= enough))
        {
            return false;
        }

        problem.Barrier = Math.Max(
            Math.Min(BarrierReduction * barrier, Math.Pow(barrier, BarrierPower)),
            Math.Max(barrier * 1e-3, Math.Min(enough / 2, barrier / 30)));
        return true;
    }
}
