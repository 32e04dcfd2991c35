using Bilinear.Relaxations;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear.Search.Presolve;

/// <summary>Puts the value of each fixed variable in its place.</summary>
internal static class FixedVariables
{
    /// <summary>A range this narrow beside its ends is one value, which outward rounding has blurred.</summary>
    private const double RoundingWidth = 1e-14;

    /// <summary>A row's sides are widened if the blur of its fixed terms could make it look violated.</summary>
    private const double HarmlessBlur = Feasibility.Tolerance / 10;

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
        double[] values = [.. Enumerable.Range(0, box.Count).Select(k => box[k].IsPoint ? box.Lower[k] : 0)];
        program.Rows = Array.ConvertAll(program.Rows, row =>
        {
            QuadraticFunction function = Substitute(row.Function, box);
            double blur = RoundingWidth * row.Function.TermCount * row.Function.LargestTerm(values);
            blur = blur > HarmlessBlur ? blur : 0;
            return new QuadraticRow(
                function with { Constant = 0 },
                row.Lower - function.Constant - blur,
                row.Upper - function.Constant + blur);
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
