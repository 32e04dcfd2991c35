namespace Bilinear.Solvers;

/// <summary>The row Lower ≤ Function(x) ≤ Upper. The function has no constant; a missing side is infinite.</summary>
internal sealed record QuadraticRow(QuadraticFunction Function, double Lower, double Upper)
{
    public bool IsEquation => Lower == Upper;
}

/// <summary>Minimise Objective(x) subject to the rows and Lower ≤ x ≤ Upper, with variables known by index.</summary>
/// <remarks>The arrays are never changed. The continuous solvers ignore <see cref="IsInteger"/>.</remarks>
internal sealed record QuadraticProgram(
    QuadraticFunction Objective, QuadraticRow[] Rows, double[] Lower, double[] Upper, bool[] IsInteger)
{
    public int VariableCount => Lower.Length;

    public bool HasLinearRows => Array.TrueForAll(Rows, row => row.Function.IsLinear);

    public bool HasIntegers => IsInteger.AsSpan().Contains(true);

    public bool HasCrossedBounds =>
        Lower.Where((lower, variable) => lower > Upper[variable]).Any()
            || Array.Exists(Rows, row => row.Lower > row.Upper);

    /// <summary>The objective, then the function of each row.</summary>
    public IEnumerable<QuadraticFunction> Functions() => Rows.Select(row => row.Function).Prepend(Objective);
}
