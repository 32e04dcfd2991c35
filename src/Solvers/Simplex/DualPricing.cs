using System.Runtime.CompilerServices;
using Bilinear.LinearAlgebra.Lu;

namespace Bilinear.Solvers.Simplex;

/// <summary>Chooses the leaving variable by dual steepest edge: the largest violation² / ‖row of B⁻¹‖².</summary>
/// <remarks>
/// The squared norms are kept by variable, so they outlive factorisations and solves. After a change of the program
/// they are only estimates; the chosen row's norm comes free, and corrects its estimate before the choice stands.
/// </remarks>
internal sealed class DualPricing(Variables variables, BasisFactorization basis)
{
    /// <summary>A choice is made again if its estimate was below this share of the true squared norm.</summary>
    private const double TrustedShare = 0.25;

    private const double SmallestWeight = 1e-4;

    private readonly Scores _scores = new();
    private readonly ScatteredVector _products = new();
    private double[] _weights = [];

    /// <summary>Sets the estimates from a variable onwards to one, which is exact for a basis of slacks.</summary>
    public void ResetWeights(int firstVariable)
    {
        Buffers.Reserve(ref _weights, variables.Count);
        _weights.AsSpan(firstVariable..variables.Count).Fill(1);
    }

    public void ScoreAll()
    {
        ReadOnlySpan<int> basics = basis.Basics;
        _scores.Reset(basics.Length);
        Span<double> scores = _scores.Values;
        for (int position = 0; position < basics.Length; position++)
        {
            scores[position] = Score(variables[basics[position]], _weights[basics[position]]);
        }
    }

    public void Rescore(int position) =>
        _scores.Values[position] = Score(variables[basis.Basics[position]], _weights[basis.Basics[position]]);

    public int ChoosePosition() => _scores.Best();

    /// <summary>Passes over a position until its value changes.</summary>
    public void Reject(int position) => _scores.Values[position] = 0;

    /// <summary>Corrects the weight of the chosen position from its row of B⁻¹, and says if the choice stands.</summary>
    public bool Confirm(int position, ScatteredVector multipliers)
    {
        ref double weight = ref _weights[basis.Basics[position]];
        double estimate = weight;
        weight = Math.Max(SmallestWeight, multipliers.SquaredNorm());
        Rescore(position);
        return !(estimate < TrustedShare * weight);
    }

    /// <summary>Subtracts a column, indexed by position, from the basic variables.</summary>
    public void Move(ScatteredVector column)
    {
        ReadOnlySpan<int> basics = basis.Basics;
        Span<double> scores = _scores.Values;
        foreach (int position in column.Indices)
        {
            ref BoundedValue x = ref variables[basics[position]];
            x.Value -= column[position];
            scores[position] = Score(x, _weights[basics[position]]);
        }
    }

    /// <summary>Moves the basic variables by -step · column, and updates the weights for the coming exchange.</summary>
    /// <remarks>Row i of B⁻¹ becomes ρᵢ - κρ with κ = columnᵢ / pivot, so its weight gains κ²‖ρ‖² - 2κ (B⁻¹ρ)ᵢ.</remarks>
    public void MoveAndReweigh(ScatteredVector column, double step, int leavingPosition, int entering, PivotRow row)
    {
        ReadOnlySpan<int> basics = basis.Basics;
        _products.Reset(basics.Length);
        _products.CopyFrom(row.Multipliers);
        basis.Factors.Solve(_products);

        Span<double> scores = _scores.Values, weights = _weights;
        Span<BoundedValue> values = variables.Values;
        ReadOnlySpan<double> entries = column.Values, products = _products.Values;
        double pivot = column[leavingPosition], cross = -2 / pivot;
        double enteringWeight = weights[basics[leavingPosition]] / (pivot * pivot);
        foreach (int position in column.Indices)
        {
            int variable = basics[position];
            double entry = entries[position];
            double weight = weights[variable] + entry * (entry * enteringWeight + cross * products[position]);
            weights[variable] = weight = double.MaxNative(weight, SmallestWeight);
            ref BoundedValue x = ref values[variable];
            x.Value -= step * entry;
            scores[position] = Score(x, weight);
        }

        weights[entering] = Math.Max(SmallestWeight, enteringWeight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Score(in BoundedValue x, double weight)
    {
        double violation = x.Violation;
        return violation > x.Tolerance ? violation * violation / weight : 0;
    }
}
