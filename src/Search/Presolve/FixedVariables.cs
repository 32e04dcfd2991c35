using Bilinear.Relaxations;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear.Search.Presolve;

/// <summary>Puts the value of each fixed variable in its place.</summary>
internal static class FixedVariables
{
    /// <summary>A range this narrow beside its ends is one value, which outward rounding has blurred.</summary>
    private const double RoundingWidth = 1e-14;

    public static void Substitute(WorkingProgram program)
    {
        Box box = program.Box;
        for (int variable = 0; variable < box.Count; variable++)
        {
            if (box[variable].IsFinite && box[variable].Width <= RoundingWidth * box[variable].Magnitude)
            {
                box[variable] = Interval.Point(box[variable].Middle);
            }
        }

        program.Objective = Substitute(program.Objective, box);
        program.Rows = Array.ConvertAll(program.Rows, row =>
        {
            QuadraticFunction function = Substitute(row.Function, box);
            return new QuadraticRow(function with { Constant = 0 }, row.Lower - function.Constant, row.Upper - function.Constant);
        });
    }

    private static QuadraticFunction Substitute(QuadraticFunction function, Box box)
    {
        if (!function.Variables().Any(variable => box[variable].IsPoint))
        {
            return function;
        }

        var builder = new FunctionBuilder();
        void AddLinear(int variable, double coefficient)
        {
            if (box[variable].IsPoint)
            {
                builder.AddConstant(coefficient * box.Lower[variable]);
            }
            else
            {
                builder.Add(variable, coefficient);
            }
        }

        builder.AddConstant(function.Constant);
        foreach ((int variable, double coefficient) in function.Linear)
        {
            AddLinear(variable, coefficient);
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            if (box[first].IsPoint || box[second].IsPoint)
            {
                (int fixedFactor, int other) = box[first].IsPoint ? (first, second) : (second, first);
                AddLinear(other, coefficient * box.Lower[fixedFactor]);
            }
            else
            {
                builder.Add(first, second, coefficient);
            }
        }

        return builder.Build();
    }
}
