using Bilinear.Solvers;

namespace Bilinear.Relaxations.Perspective;

/// <summary>A variable that is zero whenever a binary has the value <paramref name="Off"/>.</summary>
internal readonly record struct Switch(int Variable, int Binary, int Off)
{
    /// <summary>The coefficient of the binary in <see cref="On"/>.</summary>
    public double Slope => 1 - 2 * Off;

    /// <summary>The affine function that is 0 when the variable is switched off, and 1 otherwise.</summary>
    public QuadraticFunction On => new([new LinearTerm(Binary, Slope)], [], Off);
}

/// <summary>
/// Finds the variables that a binary switches off through linking rows, such as lz ≤ x ≤ uz or Σ x ≤ uz.
/// </summary>
internal static class Switches
{
    /// <summary>One switch at most for each variable, by the variable.</summary>
    public static Dictionary<int, Switch> Find(QuadraticProgram program)
    {
        // Each entry says that sign · x ≤ 0 while its switch is off.
        List<(Switch Switch, int Sign)> limits = [];
        foreach (QuadraticRow row in program.HasIntegers ? program.Rows.Where(row => row.Function.IsLinear) : [])
        {
            AddLimits(program, row.Function.Linear, 1, row.Upper, limits);
            AddLimits(program, row.Function.Linear, -1, row.Lower, limits);
        }

        HashSet<(Switch, int)> known = [.. limits];
        Dictionary<int, Switch> switches = [];
        foreach ((Switch candidate, int sign) in limits)
        {
            if (KeepsSign(program, candidate.Variable, sign) || known.Contains((candidate, -sign)))
            {
                switches.TryAdd(candidate.Variable, candidate);
            }
        }

        return switches;
    }

    public static bool IsBinary(QuadraticProgram program, int variable) =>
        program.IsInteger[variable] && program.Lower[variable] == 0 && program.Upper[variable] == 1;

    private static bool KeepsSign(QuadraticProgram program, int variable, double sign) =>
        sign > 0 ? program.Lower[variable] >= 0 : program.Upper[variable] <= 0;

    /// <summary>
    /// Reads sign · Σ terms ≤ sign · side, in which one value of a binary leaves no room for the others.
    /// </summary>
    private static void AddLimits(
        QuadraticProgram program, LinearTerm[] terms, int sign, double side, List<(Switch, int)> limits)
    {
        if (!double.IsFinite(side)
            || Array.FindAll(terms, term => IsBinary(program, term.Variable)) is not [var binary])
        {
            return;
        }

        int off = sign * binary.Coefficient < 0 ? 0 : 1;
        LinearTerm[] others = Array.FindAll(terms, term => term != binary);
        if (side == off * binary.Coefficient
            && (others.Length == 1
                || Array.TrueForAll(others, term => KeepsSign(program, term.Variable, sign * term.Coefficient))))
        {
            limits.AddRange(others.Select(term =>
                (new Switch(term.Variable, binary.Variable, off), sign * Math.Sign(term.Coefficient))));
        }
    }
}
