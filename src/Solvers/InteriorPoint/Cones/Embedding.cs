using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.Solvers.InteriorPoint.Cones;

/// <summary>A point of the homogeneous embedding of a cone program, and its residuals.</summary>
/// <remarks>
/// The embedding asks for Px + A'z + cτ = 0, Ax + s = bτ and c'x + b'z + x'Px / τ + κ = 0. With τ > 0 that is an
/// optimum, scaled by τ; with κ > 0 it is a ray which shows that there is none.
/// </remarks>
internal sealed class Embedding(ConeForm form)
{
    /// <summary>A ray counts once the terms that should vanish are this share of what it gains.</summary>
    private const double RayTolerance = 1e-9;

    /// <summary>The gap is relative to the objective down to this size.</summary>
    private const double SmallObjective = 1e-2;

    private readonly double _offset = form.ObjectiveOffset * form.ObjectiveScale;

    /// <summary>The variables x, and then the multipliers z.</summary>
    public double[] Unknowns { get; } = new double[form.Order];

    /// <summary>The slack s of each row, at that row's index.</summary>
    public double[] Slacks { get; } = new double[form.Order];

    public double Tau { get; set; } = 1;

    public double Kappa { get; set; } = 1;

    /// <summary>Px + A'z + cτ, and then Ax + s - bτ.</summary>
    public double[] Residuals { get; } = new double[form.Order];

    /// <summary>c'x + b'z + x'Px / τ, which is τ times the duality gap.</summary>
    public double Gap { get; private set; }

    /// <summary>The mean of the products of slacks and multipliers.</summary>
    public double Complementarity => (VectorKernels.Dot(Slacks, Unknowns) + Tau * Kappa) / (form.Blocks.Length + 1);

    /// <summary>The largest relative error of the optimality conditions.</summary>
    public double Error { get; private set; }

    /// <summary>Infeasible or Unbounded, if the point is such a ray.</summary>
    public InteriorPointStatus? Verdict { get; private set; }

    /// <summary>u'Pv.</summary>
    public double Curvature(ReadOnlySpan<double> u, ReadOnlySpan<double> v)
    {
        double sum = 0;
        foreach ((int row, int column, double value) in form.Entries[..form.CurvatureCount])
        {
            sum += value * (u[row] * v[column] + (row == column ? 0 : u[column] * v[row]));
        }

        return sum;
    }

    /// <summary>Brings the residuals and the other measures up to date.</summary>
    public void Measure()
    {
        int count = form.VariableCount;
        Slacks.CopyTo(Residuals, 0);
        foreach ((int row, int column, double value) in form.Entries)
        {
            Residuals[row] += value * Unknowns[column];
            Residuals[column] += row == column ? 0 : value * Unknowns[row];
        }

        double cost = VectorKernels.Dot(form.Data[..count], Unknowns.AsSpan(0, count));
        double worth = VectorKernels.Dot(form.Data[count..], Unknowns.AsSpan(count));
        double curvature = Curvature(Unknowns, Unknowns) / Tau;
        double dualDrift = VectorKernels.MaxAbs(Residuals.AsSpan(0, count));
        double primalDrift = VectorKernels.MaxAbs(Residuals.AsSpan(count)) + curvature * Tau;
        Verdict = Kappa < Tau ? null
            : dualDrift < -RayTolerance * worth ? InteriorPointStatus.Infeasible
            : primalDrift < -RayTolerance * cost ? InteriorPointStatus.Unbounded
            : null;

        Gap = cost + worth + curvature;
        double objective = Math.Abs(cost + curvature / 2 + _offset * Tau);
        Error = Math.Abs(Gap) / Math.Max(objective, SmallObjective * form.ObjectiveScale * Tau);
        for (int i = 0; i < Residuals.Length; i++)
        {
            double datum = Tau * form.Data[i];
            Residuals[i] += i < count ? datum : -datum;
            Error = Math.Max(Error, Math.Abs(Residuals[i]) / (Tau + Math.Abs(datum) + Math.Abs(Slacks[i])));
        }
    }
}
