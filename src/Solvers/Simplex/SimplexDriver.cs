using Bilinear.LinearAlgebra;

namespace Bilinear.Solvers.Simplex;

/// <summary>Runs the dual and the primal simplex in rounds, until a basis passes on the program's own data.</summary>
/// <remarks>
/// Each method may bend the data to keep going: the dual its costs, the primal its bounds. A round begins by undoing
/// that, and hands what is then infeasible to the method that can mend it.
/// </remarks>
internal sealed class SimplexDriver(Tableau tableau)
{
    private const int MostRounds = 12;

    /// <summary>After this many rounds the errors are as large as the tolerances, which then grow with each round.</summary>
    private const int StrictRounds = 6;

    private const double LeniencyGrowth = 3;
    private const double TightestHarris = 1e-10;

    /// <summary>With more dual infeasibilities than this, phase one is cheaper than shifting them away.</summary>
    private const int MostShifts = 10;

    private const int PolishingSteps = 50;

    private readonly List<int> _infeasible = [];

    public DualMethod Dual { get; } = new(tableau);

    public PrimalMethod Primal { get; } = new(tableau);

    /// <summary>Solves from the current statuses. The reduced costs that it leaves are those of the true costs.</summary>
    public SimplexStatus Solve(bool costsChanged, double cutoff, Budget budget)
    {
        tableau.Matrix.BringUpToDate(budget);
        bool boundsAreOrdered = tableau.Variables.LoadBounds(1);
        if (tableau.Basis.NeedsFactorizing)
        {
            tableau.Basis.Factorize(budget);
        }

        RestoreCosts(budget);
        if (!costsChanged)
        {
            Dual.FlipInfeasible(Tolerances.Dual);
        }

        tableau.BasicValues.Recompute(budget);
        if (!boundsAreOrdered)
        {
            tableau.Row.Multipliers.Clear();
            return SimplexStatus.Infeasible;
        }

        return RunRounds(cutoff / tableau.Costs.Unit, budget);
    }

    private SimplexStatus RunRounds(double cutoff, Budget budget)
    {
        (double leniency, double harris, bool isPolished) = (1, Tolerances.Harris, false);
        for (int round = 0; round < MostRounds; round++)
        {
            tableau.Costs.FindInfeasible(Tolerances.Noise, _infeasible);
            bool isDualFeasible = LargestInfeasibility() <= leniency * Tolerances.Dual;
            SimplexStatus status;
            if (!tableau.BasicValues.AreFeasible())
            {
                if (isDualFeasible && tableau.Costs.Objective() > cutoff)
                {
                    return SimplexStatus.Cutoff;
                }

                status = RunDual(round == 0, isDualFeasible, cutoff, harris, budget);
            }
            else if (!isDualFeasible)
            {
                status = Primal.Run(leniency * Tolerances.Dual, harris / 10, int.MaxValue, budget);
            }
            else if (_infeasible.Count > 0 && !isPolished)
            {
                isPolished = true;
                status = Primal.Run(Tolerances.Noise, TightestHarris, PolishingSteps, budget);
            }
            else
            {
                return SimplexStatus.Optimal;
            }

            RestoreCosts(budget);
            if (status is not (SimplexStatus.Optimal or SimplexStatus.Cutoff))
            {
                return status;
            }

            leniency *= round < StrictRounds ? 1 : LeniencyGrowth;
            harris = Math.Max(TightestHarris, harris / 10);
            cutoff = round < 2 ? cutoff : double.PositiveInfinity;
            tableau.Variables.LoadBounds(leniency);
            tableau.BasicValues.Refine(budget);
        }

        return SimplexStatus.Failed;
    }

    private SimplexStatus RunDual(bool isFirst, bool isDualFeasible, double cutoff, double harris, Budget budget)
    {
        if (!isDualFeasible)
        {
            if (Dual.FlipInfeasible(Tolerances.Dual) > MostShifts && isFirst)
            {
                RunPhaseOne(budget);
            }

            tableau.BasicValues.Recompute(budget);
            cutoff = Dual.FlipInfeasible(Tolerances.Dual) > 0 ? double.PositiveInfinity : cutoff;
        }

        return Dual.Run(cutoff, harris, budget);
    }

    /// <summary>Looks for a dual feasible basis. If it fails, shifted costs make up for what is left.</summary>
    private void RunPhaseOne(Budget budget)
    {
        tableau.Variables.LoadPhaseOneBounds();
        Dual.FlipInfeasible(Tolerances.Dual);
        tableau.BasicValues.Recompute(budget);
        Dual.Run(double.PositiveInfinity, Tolerances.Harris, budget);
        tableau.Variables.LoadBounds(1);
        tableau.Costs.Recompute(budget);
        Dual.FlipInfeasible(Tolerances.Dual);
    }

    private void RestoreCosts(Budget budget)
    {
        tableau.Costs.LoadCosts();
        tableau.Costs.Recompute(budget);
    }

    private double LargestInfeasibility()
    {
        double largest = 0;
        foreach (int variable in _infeasible)
        {
            largest = Math.Max(largest, tableau.Costs.Infeasibility(variable));
        }

        return largest;
    }
}
