using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.LinearAlgebra.Ldl;

/// <summary>Solves with a matrix by correcting the solutions that the factors of a nearby matrix give.</summary>
internal sealed class IterativeRefinement(SparseLdl factors)
{
    private const int MostCorrections = 6;

    /// <summary>A correction that leaves more than this share of the residual is the last.</summary>
    private const double SlowReduction = 0.3;

    private readonly double[] _residual = new double[factors.Matrix.Order];
    private readonly double[] _trial = new double[factors.Matrix.Order];

    /// <summary>Corrects until no residual exceeds the tolerance or progress ends. Returns the largest one.</summary>
    public double Solve(ReadOnlySpan<double> rightSide, double tolerance, Budget budget, Span<double> destination)
    {
        rightSide.CopyTo(destination);
        factors.Solve(destination, budget);
        double error = Residual(rightSide, destination, budget);
        for (int correction = 0; correction < MostCorrections && error > tolerance; correction++)
        {
            factors.Solve(_residual, budget);
            destination.CopyTo(_trial);
            VectorKernels.AddScaled(1, _residual, _trial);
            double trialError = Residual(rightSide, _trial, budget);
            if (trialError < error)
            {
                _trial.CopyTo(destination);
            }

            if (!(trialError < SlowReduction * error))
            {
                return double.MinNumber(error, trialError);
            }

            error = trialError;
        }

        return error;
    }

    private double Residual(ReadOnlySpan<double> rightSide, ReadOnlySpan<double> solution, Budget budget)
    {
        budget.Spend(2L * factors.Matrix.Values.Length + 3L * _residual.Length);
        factors.Matrix.Multiply(solution, _residual);
        double largest = 0;
        for (int i = 0; i < _residual.Length; i++)
        {
            _residual[i] = rightSide[i] - _residual[i];
            largest = Math.Max(largest, Math.Abs(_residual[i]));
        }

        return largest;
    }
}
