using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.Solvers.InteriorPoint.Cones;

/// <summary>Takes Mehrotra's predictor-corrector steps on the homogeneous embedding.</summary>
/// <remarks>
/// With λ = W z, a direction has λ ∘ (W dz + W⁻¹ ds) = -target. It is one solve for the residuals, plus dτ times the
/// solve for the data (-c, b).
/// </remarks>
internal sealed class ConeStepper(ConeForm form, ConeSystem system, Embedding point)
{
    private const double StepFraction = 0.99;

    private readonly double[] _lambda = new double[form.Order];
    private readonly double[] _dataSolution = new double[form.Order];
    private readonly double[] _offsets = new double[form.Order];
    private readonly double[] _move = new double[form.Order];
    private readonly double[] _slackMove = new double[form.Order];
    private double _tauMove;
    private double _kappaMove;

    /// <summary>
    /// Starts from the least-squares point, moved into the cones. Returns false if the budget ran out.
    /// </summary>
    public bool Start()
    {
        MoveInside(point.Slacks);
        if (!FactorAt(point.Slacks, point.Slacks))
        {
            return false;
        }

        _dataSolution.CopyTo(point.Unknowns, 0);
        foreach (Range block in form.Blocks)
        {
            VectorKernels.Scale(-1, _dataSolution.AsSpan(block), point.Slacks.AsSpan(block));
        }

        MoveInside(point.Slacks);
        MoveInside(point.Unknowns);
        return true;
    }

    /// <summary>Moves the measured point. Returns false if the budget ran out or no step is possible.</summary>
    public bool Step()
    {
        if (!FactorAt(point.Slacks, point.Unknowns))
        {
            return false;
        }

        point.Slacks.CopyTo(_offsets, 0);
        double affine = Math.Min(1, FindDirection(1, point.Tau * point.Kappa)), centring = Math.Pow(1 - affine, 3);
        double centre = centring * point.Complementarity;
        AimAt(centre);
        double reach = FindDirection(1 - centring, point.Tau * point.Kappa + _tauMove * _kappaMove - centre);
        double step = Math.Min(1, StepFraction * reach);
        VectorKernels.AddScaled(step, _move, point.Unknowns);
        VectorKernels.AddScaled(step, _slackMove, point.Slacks);
        (point.Tau, point.Kappa) = (point.Tau + step * _tauMove, point.Kappa + step * _kappaMove);
        return step > 0;
    }

    private bool FactorAt(double[] slacks, double[] multipliers)
    {
        if (!system.Factor(slacks, multipliers))
        {
            return false;
        }

        form.Data.CopyTo(_dataSolution);
        VectorKernels.Scale(-1, _dataSolution.AsSpan(0, form.VariableCount));
        system.Solve(_dataSolution);
        return true;
    }

    private void MoveInside(double[] vector)
    {
        double depth = 0;
        foreach (Range block in form.Blocks)
        {
            depth = Math.Min(depth, SecondOrderCone.Depth(vector.AsSpan(block)));
        }

        foreach (Range block in form.Blocks)
        {
            vector[block.Start] += 1 - depth / StepFraction;
        }
    }

    /// <summary>Sets the offsets W (λ \ target) for target = λ ∘ λ + (W⁻¹ ds) ∘ (W dz) - centre · e.</summary>
    private void AimAt(double centre)
    {
        point.Unknowns.CopyTo(_lambda, 0);
        _slackMove.CopyTo(_offsets, 0);
        system.Scale(_lambda);
        system.Scale(_move);
        system.Unscale(_offsets);
        foreach (Range block in form.Blocks)
        {
            SecondOrderCone.Multiply(_move.AsSpan(block), _offsets.AsSpan(block));
            _offsets[block.Start] -= centre;
            SecondOrderCone.Divide(_lambda.AsSpan(block), _offsets.AsSpan(block));
        }

        system.Scale(_offsets);
        VectorKernels.AddScaled(1, point.Slacks, _offsets);
    }

    /// <summary>Finds the direction that removes a share of the residuals, and returns its longest step.</summary>
    private double FindDirection(double share, double tauKappaTarget)
    {
        (double[] x, double tau, double kappa) = (point.Unknowns, point.Tau, point.Kappa);
        _offsets.CopyTo(_move, 0);
        VectorKernels.AddScaled(-share, point.Residuals, _move);
        system.Solve(_move);

        double numerator = share * (point.Gap + kappa) - tauKappaTarget / tau + GapSlope(_move);
        double denominator = kappa / tau + point.Curvature(x, x) / (tau * tau) - GapSlope(_dataSolution);
        _tauMove = numerator / denominator;
        _kappaMove = -(tauKappaTarget + kappa * _tauMove) / tau;
        VectorKernels.AddScaled(_tauMove, _dataSolution, _move);

        FindSlackMove(share);
        return LongestStep();
    }

    /// <summary>
    /// Both ds = -offsets - W² dz and ds = b dτ - A dx - share · residual hold. The first suits a half-line, whose
    /// slack may be tiny; on a larger cone W² would magnify the error of dz.
    /// </summary>
    private void FindSlackMove(double share)
    {
        Span<double> primal = _lambda;
        VectorKernels.Scale(_tauMove, form.Data, primal);
        VectorKernels.AddScaled(-share, point.Residuals, primal);
        foreach ((int variable, int row, double value) in form.Entries[form.CurvatureCount..])
        {
            primal[row] -= value * _move[variable];
        }

        foreach (Range block in form.Blocks)
        {
            int i = block.Start.Value;
            if (block.End.Value == i + 1)
            {
                _slackMove[i] = -_offsets[i] - point.Slacks[i] / point.Unknowns[i] * _move[i];
            }
            else
            {
                primal[block].CopyTo(_slackMove.AsSpan(block));
            }
        }
    }

    private double GapSlope(double[] move) =>
        VectorKernels.Dot(form.Data, move) + 2 * point.Curvature(point.Unknowns, move) / point.Tau;

    private double LongestStep()
    {
        double rate = Math.Max(0, Math.Max(-_tauMove / point.Tau, -_kappaMove / point.Kappa));
        foreach (Range block in form.Blocks)
        {
            rate = Math.Max(rate, SecondOrderCone.ApproachRate(point.Slacks.AsSpan(block), _slackMove.AsSpan(block)));
            rate = Math.Max(rate, SecondOrderCone.ApproachRate(point.Unknowns.AsSpan(block), _move.AsSpan(block)));
        }

        return 1 / rate;
    }
}
