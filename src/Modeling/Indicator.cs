namespace Bilinear;

/// <summary>A constraint that has to hold only while a binary variable has a given value.</summary>
public sealed class Indicator
{
    internal Indicator(Variable binary, bool value, Constraint constraint) =>
        (Binary, Value, Constraint) = (binary, value, constraint);

    /// <summary>The variable that switches the constraint on.</summary>
    public Variable Binary { get; }

    /// <summary>True if the constraint holds while the variable is 1, false if while it is 0.</summary>
    public bool Value { get; }

    /// <summary>The constraint, with its name. It is not among <see cref="Model.Constraints"/>.</summary>
    public Constraint Constraint { get; }

    /// <summary>The condition as text, such as <c>open = 0 -&gt; flow &lt;= 0</c>.</summary>
    public override string ToString() => $"{Binary.Name} = {(Value ? 1 : 0)} -> {Constraint}";

    /// <summary>Why the variable cannot switch a constraint, or null if it can.</summary>
    internal static string? Fault(Variable binary) => binary is { IsIntegral: true, Lower: >= 0, Upper: <= 1 }
        ? null
        : $"'{binary.Name}' switches an indicator constraint, so it must be binary";

    internal bool IsOn(double[] point) => point[Binary.Index] > 0.5 == Value;
}
