namespace Bilinear;

/// <summary>What one bounding engine or one family of cuts gave to a result.</summary>
public sealed class Contribution
{
    internal Contribution(string name, long count, double gain, long work) =>
        (Name, Count, Gain, Work) = (name, count, gain, work);

    /// <summary>The engine or family, such as "polyhedral" or "rlt".</summary>
    public string Name { get; }

    /// <summary>The nodes that an engine solved, or the cuts of a family that entered a relaxation.</summary>
    public long Count { get; }

    /// <summary>
    /// How far an engine moved the bound from its first finite value, or a family moved the bound of the root. The
    /// families of one round share its gain in proportion to their cuts.
    /// </summary>
    public double Gain { get; }

    /// <summary>The work spent, in units of about a nanosecond. An engine's work includes that of its cuts.</summary>
    public long Work { get; }
}
