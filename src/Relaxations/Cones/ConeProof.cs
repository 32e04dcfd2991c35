using Bilinear.Solvers;
using Bilinear.Solvers.InteriorPoint;
using Bilinear.Solvers.InteriorPoint.Cones;

namespace Bilinear.Relaxations.Cones;

/// <summary>Turns the result of the cone solver into a proved bound, however far that solver got.</summary>
/// <remarks>
/// Each cone's multiplier makes a valid linear row, and the objective gives way to its tangent plane.
/// </remarks>
internal sealed class ConeProof
{
    private readonly LagrangianBound _lagrangian = new();

    /// <summary>The reduced cost of a variable in the latest bound.</summary>
    public double Slope(int variable) => _lagrangian.Slope(variable);

    /// <summary>A bound on the program's points in the box: +∞ if there is none, -∞ if nothing is proved.</summary>
    /// <param name="cones">The program.</param>
    /// <param name="shifts">From <see cref="Convexity.ConvexityTest"/>. One on an infinite range is let go.</param>
    /// <param name="result">The solver's result.</param>
    /// <param name="box">It may be smaller than the box that the solver had.</param>
    public double Prove(ConeProgram cones, ProductTerm[] shifts, ConeResult result, Box box)
    {
        QuadraticProgram program = cones.Program;
        bool isRay = result.Status == InteriorPointStatus.Infeasible;
        _lagrangian.Reset(program.VariableCount);
        if (!isRay)
        {
            _lagrangian.AddTangentPlane(program.Objective, result.Values);
            foreach ((int k, _, double shift) in shifts.Where(shift => box[shift.First].IsFinite))
            {
                double reach = (box[k] + -result.Values[k]).Magnitude;
                _lagrangian.AddConstant(-shift * reach * reach);
            }
        }

        foreach ((QuadraticRow row, double dual) in program.Rows.Zip(result.Duals))
        {
            _lagrangian.AddRow(row.Function.Linear, row.Lower, row.Upper, dual);
        }

        foreach ((RotatedCone cone, double[] multiplier) in cones.Cones.Zip(result.ConeDuals))
        {
            for (int k = 0; k < multiplier.Length; k++)
            {
                _lagrangian.AddConstant(-multiplier[k] * cone.Forms[k].Constant);
                _lagrangian.AddRow(cone.Forms[k].Linear, 0, 0, multiplier[k]);
            }
        }

        double least = _lagrangian.Minimize(box.Lower, box.Upper, result.Values);
        return !isRay ? least : least > 0 ? double.PositiveInfinity : double.NegativeInfinity;
    }
}
