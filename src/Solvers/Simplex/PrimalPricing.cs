using Bilinear.LinearAlgebra.Lu;

namespace Bilinear.Solvers.Simplex;

/// <summary>Chooses the entering variable by the Devex rule: the largest reduced cost² / weight.</summary>
/// <remarks>A weight estimates the squared length of an edge, in the space of the variables that began nonbasic.</remarks>
internal sealed class PrimalPricing(Variables variables, ReducedCosts costs)
{
    /// <summary>The estimates only grow, and are started again when one passes this.</summary>
    private const double LargestWeight = 1e8;

    private readonly Scores _scores = new();
    private double[] _weights = [];
    private double _tolerance;

    public void Begin(double tolerance)
    {
        _tolerance = tolerance;
        Buffers.Fill(ref _weights, variables.Count, 1);
        ScoreAll();
    }

    public void ScoreAll()
    {
        ReadOnlySpan<bool> canEnter = variables.CanEnter;
        _scores.Reset(canEnter.Length);
        for (int variable = 0; variable < canEnter.Length; variable++)
        {
            if (canEnter[variable])
            {
                Rescore(variable);
            }
        }
    }

    public int ChooseVariable() => _scores.Best();

    /// <summary>Passes over a variable until its reduced cost changes.</summary>
    public void Reject(int variable) => _scores.Values[variable] = 0;

    /// <summary>Follows an exchange, once the reduced costs and the statuses have.</summary>
    public void Update(PivotRow row, int entering, int leaving, double pivot)
    {
        double weight = _weights[entering] / (pivot * pivot);
        if (weight > LargestWeight)
        {
            Begin(_tolerance);
            return;
        }

        foreach ((int variable, double entry) in row.Entries)
        {
            _weights[variable] = double.MaxNative(_weights[variable], entry * entry * weight);
            Rescore(variable);
        }

        _weights[leaving] = Math.Max(1, weight);
        Reject(entering);
        if (variables.CanEnter[leaving])
        {
            Rescore(leaving);
        }
    }

    private void Rescore(int variable)
    {
        double gain = costs.Infeasibility(variable);
        _scores.Values[variable] = gain > _tolerance ? gain * gain / _weights[variable] : 0;
    }
}
