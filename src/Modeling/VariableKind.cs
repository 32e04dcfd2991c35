namespace Bilinear;

/// <summary>Which values between its bounds a variable may take.</summary>
public enum VariableKind
{
    /// <summary>Any value within the bounds.</summary>
    Continuous,

    /// <summary>A whole number within the bounds. A binary variable is one with bounds 0 and 1.</summary>
    Integral,

    /// <summary>Zero, or any value within the bounds.</summary>
    Semicontinuous,

    /// <summary>Zero, or a whole number within the bounds.</summary>
    SemiIntegral,
}
