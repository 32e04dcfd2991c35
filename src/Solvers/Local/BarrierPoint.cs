namespace Bilinear.Solvers.Local;

/// <summary>The values of an elastic program's variables, with the slacks and functions there.</summary>
internal sealed class BarrierPoint(ElasticProgram program)
{
    /// <summary>The variables u, and then the elastic pair p, q of each residual.</summary>
    public double[] Values { get; } = new double[program.VariableCount + 2 * program.ResidualCount];

    /// <summary>The distance to each side, kept apart from the values so that it stays exact when tiny.</summary>
    public double[] Slacks { get; } = new double[2 * (program.VariableCount + program.ResidualCount)];

    /// <summary>c(u) - p + q.</summary>
    public double[] Residuals { get; } = new double[program.ResidualCount];

    /// <summary>f(u).</summary>
    public double Objective { get; set; }

    /// <summary>The sum of the residuals' magnitudes.</summary>
    public double Infeasibility { get; set; }

    /// <summary>The sum of the elastics that stand for violations.</summary>
    public double Violation { get; set; }

    /// <summary>The sum of the slacks' logarithms.</summary>
    public double LogSlacks { get; set; }
}
