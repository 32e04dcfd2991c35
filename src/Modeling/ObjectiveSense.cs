namespace Bilinear;

/// <summary>The direction of optimisation.</summary>
public enum ObjectiveSense
{
    /// <summary>Smaller is better.</summary>
    Minimize,

    /// <summary>Larger is better.</summary>
    Maximize,
}
