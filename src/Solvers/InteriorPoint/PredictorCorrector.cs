using Bilinear.LinearAlgebra;
using Bilinear.LinearAlgebra.Dense;
using Bilinear.LinearAlgebra.Ldl;

namespace Bilinear.Solvers.InteriorPoint;

/// <summary>Takes Mehrotra's predictor-corrector steps, with Gondzio's centrality correctors.</summary>
internal sealed class PredictorCorrector
{
    private const double StepFraction = 0.995;
    private const int MostCentralityCorrectors = 2;

    /// <summary>How much longer a step a centrality corrector aims for.</summary>
    private const double StepIncrease = 0.25;

    /// <summary>The factor by which a product t·z may differ from the centre before it is corrected.</summary>
    private const double CentralityRange = 10;

    private readonly StandardForm _form;
    private readonly NewtonSystem _system;
    private readonly double[] _targets;
    private readonly bool _isLinear;
    private Iterate _trial;

    private PredictorCorrector(StandardForm form, NewtonSystem system, Iterate start)
    {
        (_form, _system, Point) = (form, system, start);
        (Direction, _trial) = (new Iterate(form), new Iterate(form));
        _targets = new double[form.Sides.Length];
        _isLinear = !form.Curvatures.AsSpan().ContainsAnyExcept(0);
    }

    public Iterate Point { get; }

    /// <summary>The direction of the last step.</summary>
    public Iterate Direction { get; private set; }

    /// <summary>Returns null if the budget ran out or the system is too large to factor.</summary>
    public static PredictorCorrector? Start(StandardForm form, Budget budget)
    {
        sbyte[] signs = [.. Enumerable.Range(0, form.Order).Select(i => (sbyte)(i < form.VariableCount ? 1 : -1))];
        if (SparseLdl.Analyse(form.Matrix, signs, budget) is not { } factors)
        {
            return null;
        }

        var system = new NewtonSystem(form, factors, budget);
        return system.Factor([.. Enumerable.Repeat(1.0, form.Order)], 1)
            ? new PredictorCorrector(form, system, StartingPoint.Find(form, factors, budget))
            : null;
    }

    /// <summary>Moves the point. Returns false if the budget ran out.</summary>
    public bool Step()
    {
        if (!_system.Factor(Point))
        {
            return false;
        }

        double centre = Predict();
        for (int k = 0; k < _targets.Length; k++)
        {
            _targets[k] += centre - Direction.Slacks[k] * Direction.Multipliers[k];
        }

        _system.Solve(Point, _targets, Direction);
        (double primal, double dual) = CorrectCentrality(centre);
        int count = _form.VariableCount;
        VectorKernels.AddScaled(primal, Direction.Unknowns.AsSpan(0, count), Point.Unknowns.AsSpan(0, count));
        VectorKernels.AddScaled(primal, Direction.Slacks, Point.Slacks);
        VectorKernels.AddScaled(dual, Direction.Unknowns.AsSpan(count), Point.Unknowns.AsSpan(count));
        VectorKernels.AddScaled(dual, Direction.Multipliers, Point.Multipliers);
        return true;
    }

    /// <summary>Finds the affine direction. Returns the product to aim for: the smaller, the further that gets.</summary>
    private double Predict()
    {
        double current = 0, predicted = 0;
        for (int k = 0; k < _targets.Length; k++)
        {
            _targets[k] = -Point.Slacks[k] * Point.Multipliers[k];
            current -= _targets[k];
        }

        _system.Solve(Point, _targets, Direction);
        (double primal, double dual) = StepLengths(Direction);
        for (int k = 0; k < _targets.Length; k++)
        {
            predicted += ProductAfter(k, primal, dual);
        }

        return Math.Pow(Math.Min(1, predicted / current), 3) * current / _targets.Length;
    }

    /// <summary>Lengthens the step by pulling in the products that a longer one would leave far from the centre.</summary>
    private (double Primal, double Dual) CorrectCentrality(double centre)
    {
        (double primal, double dual) = StepLengths(Direction);
        for (int round = 0; round < MostCentralityCorrectors && Math.Min(primal, dual) < 1 - StepIncrease / 2; round++)
        {
            (double longPrimal, double longDual) = (Math.Min(1, primal + StepIncrease), Math.Min(1, dual + StepIncrease));
            for (int k = 0; k < _targets.Length; k++)
            {
                double product = ProductAfter(k, longPrimal, longDual);
                double wanted = Math.Clamp(product, centre / CentralityRange, centre * CentralityRange);
                _targets[k] += Math.Max(wanted - product, -centre * CentralityRange);
            }

            _system.Solve(Point, _targets, _trial);
            (double trialPrimal, double trialDual) = StepLengths(_trial);
            if (!(trialPrimal + trialDual > primal + dual + StepIncrease / 10))
            {
                break;
            }

            (Direction, _trial, primal, dual) = (_trial, Direction, trialPrimal, trialDual);
        }

        return (primal, dual);
    }

    private double ProductAfter(int side, double primal, double dual) =>
        (Point.Slacks[side] + primal * Direction.Slacks[side])
        * (Point.Multipliers[side] + dual * Direction.Multipliers[side]);

    /// <summary>With curvature, x is part of the dual residual, which only equal steps are sure to reduce.</summary>
    private (double Primal, double Dual) StepLengths(Iterate direction)
    {
        double primal = Math.Min(1, StepFraction * NonnegativeCone.StepToBoundary(Point.Slacks, direction.Slacks));
        double dual = Math.Min(1, StepFraction * NonnegativeCone.StepToBoundary(Point.Multipliers, direction.Multipliers));
        return _isLinear ? (primal, dual) : (Math.Min(primal, dual), Math.Min(primal, dual));
    }
}
