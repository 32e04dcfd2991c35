using System.Runtime.CompilerServices;

namespace Bilinear.Solvers;

/// <summary>Turns any multipliers into a proved bound: the least value of the Lagrangian over a box.</summary>
/// <remarks>
/// For every y and every x that satisfies the rows, c'x ≥ Σ y_i side_i + (c - A'y)'x, where side_i is the lower side
/// if y_i &gt; 0 and the upper one otherwise. Each sum carries a running bound on its rounding error, so the result
/// holds however poor y is. With c = 0, a positive result proves that no point of the box satisfies the rows.
/// </remarks>
internal sealed class LagrangianBound
{
    /// <summary>
    /// A slope that points to an infinite bound would make every bound -∞. It counts as zero if it is this small
    /// beside the terms that cancel in it, which amounts to that relative change in the column's data.
    /// </summary>
    private const double CancelledSlope = 1e-8;

    /// <summary>Such a slope also counts as zero if it is this small beside the terms of the largest column.</summary>
    private const double NoiseSlope = 1e-13;

    /// <summary>
    /// What a product's tangent counts for among those terms. Far along a ray of an unbounded program its terms are
    /// huge and cancel, and would hide the slope.
    /// </summary>
    private const double TangentWeight = 1e-4;

    private Sum[] _slopes = [];
    private int _columnCount;
    private Sum _constant;

    /// <summary>Starts again from the zero function.</summary>
    public void Reset(int columnCount)
    {
        if (_slopes.Length < columnCount)
        {
            _slopes = new Sum[columnCount];
        }

        Array.Clear(_slopes, 0, columnCount);
        (_columnCount, _constant) = (columnCount, default);
    }

    /// <summary>Adds value · x[column]. The value may be a rounded product of up to three numbers.</summary>
    public void AddSlope(int column, double value) => _slopes[column].Add(value);

    public void AddConstant(double value) => _constant.Add(value);

    /// <summary>Adds f(a) + ∇f(a)'(x - a), which is at most f(x) if f is convex.</summary>
    public void AddTangentPlane(QuadraticFunction function, ReadOnlySpan<double> at)
    {
        AddConstant(function.Constant);
        foreach ((int variable, double coefficient) in function.Linear)
        {
            AddSlope(variable, coefficient);
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            AddProductTangent(first, second, coefficient, at[first], at[second]);
        }
    }

    /// <summary>Adds coefficient · (b x + a y - a b), the tangent plane of the product xy at (a, b).</summary>
    public void AddProductTangent(int x, int y, double coefficient, double a, double b)
    {
        _slopes[x].Add(coefficient * b, TangentWeight);
        _slopes[y].Add(coefficient * a, TangentWeight);
        AddConstant(-coefficient * a * b);
    }

    /// <summary>
    /// Adds multiplier · (side - row), or nothing if the multiplier points to a side that the row lacks.
    /// </summary>
    public void AddRow(ReadOnlySpan<LinearTerm> terms, double lower, double upper, double multiplier)
    {
        double constant = multiplier * (multiplier > 0 ? lower : upper);
        if (multiplier == 0 || !double.IsFinite(constant))
        {
            return;
        }

        _constant.Add(constant);
        foreach ((int column, double coefficient) in terms)
        {
            _slopes[column].Add(-multiplier * coefficient);
        }
    }

    /// <summary>The reduced cost of a column, moved towards zero by its rounding error.</summary>
    public double Slope(int column) =>
        Math.CopySign(Math.Max(0, Math.Abs(_slopes[column].Value) - _slopes[column].Error), _slopes[column].Value);

    /// <summary>
    /// A lower bound over the box, or -∞. A slope that counts as zero is taken at the solver's point.
    /// </summary>
    public double Minimize(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> point)
    {
        Sum total = _constant;
        double noise = double.NaN;
        for (int column = 0; column < _columnCount; column++)
        {
            Sum slope = _slopes[column];
            if (slope.Magnitude == 0)
            {
                continue;
            }

            double least = slope.LeastProduct(lower[column], upper[column]);
            if (double.IsNegativeInfinity(least))
            {
                noise = double.IsNaN(noise) ? NoiseSlope * LargestMagnitude() : noise;
                if (Math.Abs(slope.Value) <= CancelledSlope * slope.Magnitude + noise)
                {
                    double at = Math.Max(lower[column], Math.Min(upper[column], point[column]));
                    least = slope.LeastProduct(at, at);
                }
            }

            total.Add(least);
        }

        double bound = total.Value - total.Error;
        return double.IsFinite(bound) ? bound : double.NegativeInfinity;
    }

    private double LargestMagnitude()
    {
        double largest = 0;
        foreach (Sum slope in _slopes.AsSpan(0, _columnCount))
        {
            largest = Math.Max(largest, slope.Magnitude);
        }

        return largest;
    }

    /// <summary>A sum whose exact value lies within Error of Value.</summary>
    private struct Sum
    {
        public double Value;
        public double Error;
        public double Magnitude;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double term, double weight = 1)
        {
            Value += term;
            Magnitude += weight * Math.Abs(term);
            Error += Rounding.Epsilon * (2 * Math.Abs(term) + Math.Abs(Value));
        }

        /// <summary>The least product of a number within the error of the sum and a number in [lower, upper].</summary>
        public readonly double LeastProduct(double lower, double upper)
        {
            double atLower = (lower < 0 ? Value + Error : Value - Error) * lower;
            double atUpper = (upper < 0 ? Value + Error : Value - Error) * upper;
            return double.MinNumber(atLower, atUpper);
        }
    }
}
