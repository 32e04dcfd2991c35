using Bilinear.Solvers;

namespace Bilinear.Relaxations.Semidefinite;

/// <summary>A row that may be imposed on any box whose range for Variable lies strictly inside Within.</summary>
internal sealed record ConditionalRow(QuadraticRow Row, int Variable, Interval Within)
{
    public static ConditionalRow Always(QuadraticRow row) => new(row, 0, Interval.All);

    public bool AppliesTo(Box box) => box.Lower[Variable] > Within.Lower && box.Upper[Variable] < Within.Upper;
}
