namespace Bilinear.Solvers.InteriorPoint.Cones;

/// <summary>The square Weight · Form(x)² of an affine function, with a positive weight.</summary>
internal sealed record AffineSquare(double Weight, QuadraticFunction Form);

/// <summary>The convex set Σ Squares ≤ Y(x) · Z(x) with Y ≥ 0 and Z ≥ 0, for affine Y and Z.</summary>
internal sealed record RotatedCone(QuadraticFunction Y, QuadraticFunction Z, AffineSquare[] Squares)
{
    /// <summary>Y, Z, and then the form of each square. A multiplier has an entry for each.</summary>
    public QuadraticFunction[] Forms { get; } = [Y, Z, .. Squares.Select(square => square.Form)];

    public static QuadraticFunction Affine(double constant, params LinearTerm[] terms) => new(terms, [], constant);

    /// <summary>Changes a multiplier m as little as it takes for Σ m_k Forms_k ≥ 0 to hold on the cone.</summary>
    /// <remarks>By Cauchy and Schwarz it holds if m_Y, m_Z ≥ 0 and 4 m_Y m_Z ≥ Σ m_k² / Weight_k.</remarks>
    public void MakeValid(Span<double> multiplier)
    {
        double needed = 0;
        for (int k = 0; k < Squares.Length; k++)
        {
            needed += multiplier[k + 2] * multiplier[k + 2] / (4 * Squares[k].Weight);
        }

        needed += Rounding.SumError(Squares.Length + 4, needed);
        int larger = multiplier[0] >= multiplier[1] ? 0 : 1;
        multiplier[1 - larger] = Math.Max(multiplier[1 - larger], needed / multiplier[larger]);
        if (!(multiplier[larger] > 0 && double.IsFinite(multiplier[0] + multiplier[1])))
        {
            multiplier.Clear();
        }
    }
}

/// <summary>A program with a convex objective and linear rows, whose points must also lie in some cones.</summary>
internal sealed record ConeProgram(QuadraticProgram Program, RotatedCone[] Cones);

/// <summary>The best iterate of a solve. If the status is Infeasible, the multipliers are a Farkas ray.</summary>
/// <param name="Status">Why the solve ended. Unbounded means only that there is a ray of descent.</param>
/// <param name="Values">A point within its bounds.</param>
/// <param name="Duals">The multiplier of each row, positive at a lower side.</param>
/// <param name="ConeDuals">The multiplier of each cone, as <see cref="RotatedCone.MakeValid"/> leaves it.</param>
internal sealed record ConeResult(InteriorPointStatus Status, double[] Values, double[] Duals, double[][] ConeDuals);
