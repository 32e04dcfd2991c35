namespace Bilinear;

/// <summary>
/// A nonconvex quadratic form written as x'Qx + x'Ay + y'Ry, with Q as large a convex block as was found.
/// </summary>
/// <remarks>Convex stands for concave in an objective that is maximised, or a constraint with a lower side.</remarks>
public sealed class FormStructure
{
    internal FormStructure(Constraint? constraint, Variable[] x, Variable[] y, BlockTreatment treatment) =>
        (Constraint, X, Y, Treatment) = (constraint, x, y, treatment);

    /// <summary>The constraint that holds the form, or null for the objective.</summary>
    public Constraint? Constraint { get; }

    /// <summary>The variables of the convex block.</summary>
    public IReadOnlyList<Variable> X { get; }

    /// <summary>The other variables of the form.</summary>
    public IReadOnlyList<Variable> Y { get; }

    /// <summary>How the relaxation B.Mc treats y'Ry.</summary>
    public BlockTreatment Treatment { get; }
}
