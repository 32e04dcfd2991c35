namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Eigenvalues and orthonormal eigenvectors of a symmetric matrix, in a workspace for any order.</summary>
/// <remarks>
/// Only the lower triangle is read, and the matrix is left unchanged. Errors are relative to its norm: about 1e-15
/// in a value, 1e-13 in a residual and at worst 1e-10 in orthogonality. A decomposition fails, leaving no pairs, if
/// the matrix is not finite or the budget runs out.
/// </remarks>
internal sealed class SymmetricEigen
{
    private readonly Tridiagonalization _reduced = new();
    private readonly EigenvalueSearch _search = new();
    private readonly TwistedFactorization _twisted;
    private readonly RotationLog _rotations = new();
    private readonly AlignedBuffer<double> _values = new();
    private readonly AlignedBuffer<int> _positions = new();

    public SymmetricEigen() => _twisted = new(_reduced);

    /// <summary>The number of eigenvalues that the last decomposition found.</summary>
    public int Count { get; private set; }

    /// <summary>The eigenvectors, one a row. The caller may overwrite them.</summary>
    public DenseMatrix Vectors { get; } = new(0, 0);

    /// <summary>The eigenvalues ascend with k.</summary>
    public double Value(int k) => _values.Span[..Count][k] * _reduced.NormScale * _reduced.Scale;

    public ReadOnlySpan<double> Vector(int k) => Vectors.Row(k);

    public bool Decompose(DenseMatrix symmetric, Budget? budget = null) =>
        DecomposeAbove(symmetric, double.NegativeInfinity, budget) >= 0;

    /// <summary>Finds all the eigenvalues and no vectors.</summary>
    public bool DecomposeValues(DenseMatrix symmetric, Budget? budget = null) =>
        Finish(FindValues(symmetric, double.NegativeInfinity, budget)) >= 0;

    /// <summary>Finds the pairs whose eigenvalue exceeds the threshold by more than a rounding error.</summary>
    /// <returns>Their number, or -1 on failure.</returns>
    public int DecomposeAbove(DenseMatrix symmetric, double threshold, Budget? budget = null) =>
        Finish(FindValues(symmetric, threshold, budget) && FindVectors(budget));

    private bool FindValues(DenseMatrix symmetric, double threshold, Budget? budget)
    {
        Vectors.Reshape(0, symmetric.ColumnCount);
        if (double.IsNaN(threshold) || !_reduced.Reduce(symmetric, budget))
        {
            return false;
        }

        if (_reduced.IsZero)
        {
            // The zero matrix has no norm for errors to be relative to.
            _values.Resize(threshold < 0 ? symmetric.RowCount : 0).Clear();
            return true;
        }

        double floor = threshold / _reduced.Scale / _reduced.NormScale + EigenvalueSearch.Resolution;
        return _search.FindAbove(_reduced, Math.Clamp(floor, -1, 1), budget, _values);
    }

    private bool FindVectors(Budget? budget)
    {
        Vectors.Reshape(_values.Span.Length, Vectors.ColumnCount);
        return (_twisted.TryFindVectors(_values.Span, budget, Vectors) || FindVectorsByRotations(budget))
            && _reduced.Reflectors.Apply(Vectors, budget);
    }

    // Slower, but orthogonal however close the eigenvalues are.
    private bool FindVectorsByRotations(Budget? budget)
    {
        Span<double> diagonal = _reduced.Diagonal;
        if (!QrIteration.DiagonalizeSymmetric(diagonal, _reduced.Coupling, budget, _rotations))
        {
            return false;
        }

        Span<int> positions = _positions.Resize(diagonal.Length);
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = i;
        }

        diagonal.Sort(positions);
        return _rotations.WriteColumns(positions[^Vectors.RowCount..], budget, Vectors.View);
    }

    private int Finish(bool succeeded)
    {
        if (!succeeded)
        {
            Vectors.Reshape(0, 0);
        }

        Count = succeeded ? _values.Span.Length : 0;
        return succeeded ? Count : -1;
    }
}
