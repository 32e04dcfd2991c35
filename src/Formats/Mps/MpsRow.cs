using Bilinear.Formats.Reading;
using Bilinear.Polynomials;

namespace Bilinear.Formats.Mps;

/// <summary>A row of an MPS file, gathered from the sections that mention it. Its type is N, L, G or E.</summary>
internal sealed class MpsRow(int position, string name, char type)
{
    public int Position => position;

    public string Name => name;

    public char Type => type;

    public Polynomial? Quadratic { get; set; }

    public double? RightHandSide { get; set; }

    public Switch? Condition { get; set; }

    public double? Range { get; set; }

    /// <summary>A range R reaches |R| from the right-hand side; on an equation, its sign says which way.</summary>
    public (double Lower, double Upper) Sides()
    {
        double side = RightHandSide ?? 0;
        double width = Math.Abs(Range ?? (type == 'E' ? 0 : double.PositiveInfinity));
        bool reachesDown = type == 'L' || (type == 'E' && Range < 0);
        double direction = reachesDown ? -1 : 1;
        double other = width < FormatLimits.Infinity ? side + direction * width : direction * double.PositiveInfinity;
        return reachesDown ? (other, side) : (side, other);
    }
}
