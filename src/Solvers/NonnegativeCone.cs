namespace Bilinear.Solvers;

/// <summary>The geometry of the vectors with no negative entry, in which slacks and their multipliers stay.</summary>
internal static class NonnegativeCone
{
    /// <summary>How far a point inside may move along a direction before an entry reaches zero.</summary>
    public static double StepToBoundary(ReadOnlySpan<double> point, ReadOnlySpan<double> direction)
    {
        double step = double.MaxValue;
        for (int k = 0; k < point.Length; k++)
        {
            if (point[k] + step * direction[k] < 0)
            {
                step = -point[k] / direction[k];
            }
        }

        return step;
    }
}
