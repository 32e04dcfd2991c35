using Bilinear.LinearAlgebra.Dense;

namespace Bilinear.Solvers.InteriorPoint.Cones;

/// <summary>Ruiz's scaling of a cone program. The rows of one cone share a factor, which keeps it a cone.</summary>
internal static class Equilibration
{
    /// <summary>Scales the form in place, and returns the factor of each index and that of the objective.</summary>
    public static (double[] Scales, double ObjectiveScale) Apply(ConeForm form, int passes)
    {
        double[] scales = new double[form.Order], factors = new double[form.Order];
        Array.Fill(scales, 1);
        for (int pass = 0; pass < passes; pass++)
        {
            FindLargestEntries(form, factors);
            for (int i = 0; i < factors.Length; i++)
            {
                factors[i] = Reciprocal(Math.Sqrt(factors[i]));
                scales[i] *= factors[i];
                form.Data[i] *= factors[i];
            }

            foreach (ref (int Row, int Column, double Value) entry in form.Entries)
            {
                entry.Value *= factors[entry.Row] * factors[entry.Column];
            }
        }

        return (scales, ScaleObjective(form));
    }

    private static double Reciprocal(double size) => size > 0 ? 1 / VectorKernels.PowerOfTwoBelow(size) : 1;

    private static void FindLargestEntries(ConeForm form, Span<double> destination)
    {
        destination.Clear();
        foreach ((int row, int column, double value) in form.Entries[form.CurvatureCount..])
        {
            destination[row] = Math.Max(destination[row], Math.Abs(value));
            destination[column] = Math.Max(destination[column], Math.Abs(value));
        }

        foreach (Range block in form.Blocks)
        {
            destination[block].Fill(VectorKernels.MaxAbs(destination[block]));
        }
    }

    private static double ScaleObjective(ConeForm form)
    {
        double largest = VectorKernels.MaxAbs(form.Data[..form.VariableCount]);
        foreach ((_, _, double value) in form.Entries[..form.CurvatureCount])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        double scale = Reciprocal(largest);
        VectorKernels.Scale(scale, form.Data[..form.VariableCount]);
        foreach (ref (int Row, int Column, double Value) entry in form.Entries[..form.CurvatureCount])
        {
            entry.Value *= scale;
        }

        return scale;
    }
}
