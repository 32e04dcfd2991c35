namespace Bilinear.Solvers.Simplex;

/// <summary>Irregular factors that break ties, and are the same on every run.</summary>
internal static class Jitter
{
    /// <summary>A number in [1, 2), from a multiplicative hash of the index.</summary>
    public static double Of(int index)
    {
        ulong bits = ((ulong)index + 1) * 0x9E37_79B9_7F4A_7C15;
        bits = (bits ^ (bits >> 29)) * 0xBF58_476D_1CE4_E5B9;
        return 1 + (double)(bits >> 40) / (1 << 24);
    }
}
