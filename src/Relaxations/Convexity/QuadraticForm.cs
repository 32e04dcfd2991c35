using Bilinear.LinearAlgebra.Dense;
using Bilinear.Solvers;

namespace Bilinear.Relaxations.Convexity;

/// <summary>A sum of products x'Qx, seen as a symmetric matrix Q over just the variables that occur in it.</summary>
internal sealed class QuadraticForm(ProductTerm[] terms)
{
    public ProductTerm[] Terms => terms;

    /// <summary>The variables in ascending order. Their positions here index the matrix.</summary>
    public int[] Variables { get; } = SortedVariables(terms);

    public int Order => Variables.Length;

    /// <summary>The components of the objective, and of each side of a row when written as an upper limit.</summary>
    public static IEnumerable<QuadraticForm> KeptSmall(QuadraticProgram program)
    {
        QuadraticRow[] rows = Array.FindAll(program.Rows, row => !row.Function.IsLinear);
        QuadraticForm[] forms = [
            new(program.Objective.Products),
            .. rows.Where(row => double.IsFinite(row.Upper)).Select(row => new QuadraticForm(row.Function.Products)),
            .. rows.Where(row => double.IsFinite(row.Lower))
                .Select(row => new QuadraticForm(row.Function.Products).Negated())];
        return forms.SelectMany(form => form.Components());
    }

    public int PositionOf(int variable) => Array.BinarySearch(Variables, variable);

    public QuadraticForm Negated() =>
        new(Array.ConvertAll(terms, term => term with { Coefficient = -term.Coefficient }));

    /// <summary>The smallest forms that add up to this one and share no variable.</summary>
    public IEnumerable<QuadraticForm> Components()
    {
        var sets = new DisjointSets(Order);
        foreach (ProductTerm term in terms)
        {
            sets.Join(PositionOf(term.First), PositionOf(term.Second));
        }

        return terms.GroupBy(term => sets.Find(PositionOf(term.First))).Select(group => new QuadraticForm([.. group]));
    }

    public double[] Diagonal()
    {
        double[] diagonal = new double[Order];
        foreach (ProductTerm term in terms.Where(term => term.IsSquare))
        {
            diagonal[PositionOf(term.First)] = term.Coefficient;
        }

        return diagonal;
    }

    public DenseMatrix ToMatrix()
    {
        var matrix = new DenseMatrix(Order, Order);
        foreach ((int first, int second, double coefficient) in terms)
        {
            (int row, int column) = (PositionOf(first), PositionOf(second));
            matrix[row, column] = matrix[column, row] = row == column ? coefficient : coefficient / 2;
        }

        return matrix;
    }

    private static int[] SortedVariables(ProductTerm[] terms)
    {
        HashSet<int> distinct = [];
        foreach (ProductTerm term in terms)
        {
            distinct.Add(term.First);
            distinct.Add(term.Second);
        }

        int[] variables = [.. distinct];
        Array.Sort(variables);
        return variables;
    }
}
