namespace Bilinear.Solvers.InteriorPoint.Cones;

/// <summary>
/// The algebra of the cone x₀ ≥ ‖x₁‖, where x₁ is all but the first entry. One entry makes a half-line.
/// </summary>
internal static class SecondOrderCone
{
    /// <summary>How far the first entry exceeds the norm of the others.</summary>
    public static double Depth(ReadOnlySpan<double> x) => x[0] - Math.Sqrt(TailDot(x, x));

    /// <summary>Finds Nesterov and Todd's scaling W, with W z = W⁻¹ s and W² = η² (2ww' - J), and returns η.</summary>
    public static double FindScaling(ReadOnlySpan<double> s, ReadOnlySpan<double> z, Span<double> w)
    {
        double slackSize = Size(s), dualSize = Size(z);
        double length = Math.Sqrt(2 + 2 * (s[0] * z[0] + TailDot(s, z)) / (slackSize * dualSize));
        for (int k = 1; k < w.Length; k++)
        {
            w[k] = (s[k] / slackSize - z[k] / dualSize) / length;
        }

        w[0] = Math.Sqrt(1 + TailDot(w, w));
        return Math.Sqrt(slackSize / dualSize);
    }

    /// <summary>Replaces x by W x.</summary>
    public static void Scale(ReadOnlySpan<double> w, double eta, Span<double> x) => Rotate(w, 1, eta, x);

    /// <summary>Replaces x by W⁻¹ x.</summary>
    public static void Unscale(ReadOnlySpan<double> w, double eta, Span<double> x) => Rotate(w, -1, 1 / eta, x);

    /// <summary>Replaces y by the Jordan product x ∘ y = (x'y, x₀ y₁ + y₀ x₁).</summary>
    public static void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        double first = x[0] * y[0] + TailDot(x, y);
        for (int k = 1; k < y.Length; k++)
        {
            y[k] = x[0] * y[k] + y[0] * x[k];
        }

        y[0] = first;
    }

    /// <summary>Replaces y by the u with x ∘ u = y.</summary>
    public static void Divide(ReadOnlySpan<double> x, Span<double> y)
    {
        y[0] = (x[0] * y[0] - TailDot(x, y)) / Determinant(x);
        for (int k = 1; k < y.Length; k++)
        {
            y[k] = (y[k] - y[0] * x[k]) / x[0];
        }
    }

    /// <summary>The reciprocal of the step from x to the boundary, or at most zero if the ray stays inside.</summary>
    public static double ApproachRate(ReadOnlySpan<double> x, ReadOnlySpan<double> direction)
    {
        double size = Size(x), first = (x[0] * direction[0] - TailDot(x, direction)) / size;
        double share = (first + direction[0]) / (x[0] + size), squares = 0;
        for (int k = 1; k < x.Length; k++)
        {
            double entry = direction[k] - share * x[k];
            squares += entry * entry;
        }

        return (Math.Sqrt(squares) - first) / size;
    }

    private static void Rotate(ReadOnlySpan<double> w, double sign, double factor, Span<double> x)
    {
        double along = TailDot(w, x), share = sign * x[0] + along / (1 + w[0]);
        x[0] = factor * (w[0] * x[0] + sign * along);
        for (int k = 1; k < x.Length; k++)
        {
            x[k] = factor * (x[k] + share * w[k]);
        }
    }

    private static double Size(ReadOnlySpan<double> x) => x.Length == 1 ? x[0] : Math.Sqrt(Determinant(x));

    private static double Determinant(ReadOnlySpan<double> x)
    {
        double tail = Math.Sqrt(TailDot(x, x));
        return (x[0] - tail) * (x[0] + tail);
    }

    private static double TailDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int k = 1; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        return sum;
    }
}
