using Bilinear.Solvers;

namespace Bilinear.Relaxations.Polynomials;

internal static class IntervalExtension
{
    /// <summary>An interval that holds every value of the function, from the range of each term.</summary>
    public static Interval Range(this QuadraticFunction function, ReadOnlySpan<Interval> ranges)
    {
        var sum = Interval.Point(function.Constant);
        foreach ((int variable, double coefficient) in function.Linear)
        {
            sum += coefficient * ranges[variable];
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            sum += coefficient * (first == second ? ranges[first].Square() : ranges[first] * ranges[second]);
        }

        return sum;
    }
}
