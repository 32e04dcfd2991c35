using Bilinear.Relaxations;
using Bilinear.Search.Propagation;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear.Search.Presolve;

/// <summary>
/// Takes out continuous variables that occur in one row, and only linearly: slacks and objective variables.
/// </summary>
/// <remarks>
/// The rest of the row has to stay where the variable's bounds can make up the difference. A variable with a cost also
/// needs a known value, so the row must be an equation, or the cost must press it against a side at every optimum.
/// </remarks>
internal static class DefinedVariables
{
    /// <summary>
    /// Dividing by a coefficient this much smaller than the row's largest would magnify the row's errors.
    /// </summary>
    private const double SmallestPivot = 1e-7;

    public static void Eliminate(WorkingProgram program)
    {
        int[] uses = CountUses(program);
        double[] costs = new double[program.Box.Count];
        foreach ((int variable, double coefficient) in program.Objective.Linear)
        {
            costs[variable] = coefficient;
        }

        var objective = new FunctionBuilder();
        objective.Add(program.Objective, 1);
        for (int index = 0; index < program.Rows.Length; index++)
        {
            QuadraticRow row = program.Rows[index];
            if (ChooseTerm(program, row, uses, costs) is not { } term
                || Define(row, term, costs[term.Variable], program.Box) is not { } definition)
            {
                continue;
            }

            if (costs[term.Variable] is var cost and not 0)
            {
                objective.Add(term.Variable, -cost);
                objective.Add(definition.Rest with { Constant = -definition.Sides.Lower }, -cost / term.Coefficient);
            }

            Interval sides = definition.Sides - term.Coefficient * definition.Range;
            program.Rows[index] = new QuadraticRow(definition.Rest, sides.Lower, sides.Upper);
            program.Definitions.Add(definition);
        }

        program.Objective = objective.Build();
    }

    /// <summary>
    /// How often each variable occurs in the rows. A product in the objective counts twice, to rule it out.
    /// </summary>
    private static int[] CountUses(WorkingProgram program)
    {
        int[] uses = new int[program.Box.Count];
        foreach (int variable in program.Rows.SelectMany(row => row.Function.Variables()))
        {
            uses[variable]++;
        }

        foreach (ProductTerm term in program.Objective.Products)
        {
            uses[term.First] += 2;
            uses[term.Second] += 2;
        }

        return uses;
    }

    /// <summary>
    /// Of the row's candidates, the one with the widest range, since a free one takes the whole row with it.
    /// </summary>
    private static LinearTerm? ChooseTerm(WorkingProgram program, QuadraticRow row, int[] uses, double[] costs)
    {
        LinearTerm? best = null;
        double smallest =
            SmallestPivot * row.Function.Linear.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty().Max();
        foreach (LinearTerm term in row.Function.Linear)
        {
            bool isCandidate = uses[term.Variable] == 1 && !program.IsInteger[term.Variable]
                && (costs[term.Variable] == 0 || Math.Abs(term.Coefficient) >= smallest);
            if (isCandidate
                && (best is null || program.Box[term.Variable].Width > program.Box[best.Value.Variable].Width))
            {
                best = term;
            }
        }

        return best;
    }

    private static Definition? Define(QuadraticRow row, LinearTerm term, double cost, Box box)
    {
        QuadraticFunction rest =
            row.Function with { Linear = Array.FindAll(row.Function.Linear, other => other != term) };
        var definition = new Definition(term, box[term.Variable], rest, new Interval(row.Lower, row.Upper));
        if (cost == 0 || row.IsEquation)
        {
            return definition;
        }

        double side = cost * term.Coefficient > 0 ? row.Lower : row.Upper;
        if (double.IsInfinity(side))
        {
            return null;
        }

        // The row stops the variable before its own bound does if every value that the row asks for is allowed.
        Interval asked = (-Piece.Range(rest, box) + side) / term.Coefficient;
        bool isPressed = cost > 0 ? asked.Lower >= definition.Range.Lower : asked.Upper <= definition.Range.Upper;
        return isPressed ? definition with { Sides = Interval.Point(side) } : null;
    }
}
