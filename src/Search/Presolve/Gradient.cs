using Bilinear.Relaxations;
using Bilinear.Solvers;

namespace Bilinear.Search.Presolve;

/// <summary>The ranges of a function's partial derivatives over a box.</summary>
internal static class Gradient
{
    /// <summary>Adds the range of each derivative to the variable's entry.</summary>
    public static void AddRanges(QuadraticFunction function, Box box, Span<Interval> destination)
    {
        foreach ((int variable, double coefficient) in function.Linear)
        {
            destination[variable] += coefficient;
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            destination[first] += coefficient * box[second];
            destination[second] += coefficient * box[first];
        }
    }
}
