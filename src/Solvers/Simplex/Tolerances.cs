namespace Bilinear.Solvers.Simplex;

/// <summary>What the simplex takes for zero. Sizes are in scaled units, where entries and costs are near one.</summary>
internal static class Tolerances
{
    /// <summary>A reduced cost of the wrong sign is accepted up to this size.</summary>
    public const double Dual = 1e-9;

    /// <summary>A smaller entry of the tableau does not limit a step, unless nothing else does.</summary>
    public const double Pivot = 1e-9;

    /// <summary>What is left of numbers near one that cancel.</summary>
    public const double Noise = 1e-13;

    /// <summary>A pivot found by row and by column must agree to this share, or the factors have decayed.</summary>
    public const double PivotAgreement = 1e-7;

    /// <summary>Ratio tests may pass a limit by this much, to reach a larger pivot.</summary>
    public const double Harris = 1e-7;

    /// <summary>A variable that stood on a bound beyond this would swamp the digits of the others.</summary>
    public const double FarBound = 1e9;

    private const double UnscaledPrimal = 1e-7;
    private const double LoosestPrimal = 1e-8;
    private const double TightestPrimal = 1e-11;

    /// <summary>How far a variable may pass its bounds, given the factor that scales it.</summary>
    public static double Primal(double factor) =>
        double.MaxNative(TightestPrimal, double.MinNative(LoosestPrimal, UnscaledPrimal * factor));
}
