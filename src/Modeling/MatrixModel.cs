using System.Runtime.CompilerServices;
using Bilinear.Polynomials;

namespace Bilinear;

/// <summary>Builds models from dense arrays. The arrays are copied, and their zeros are left out.</summary>
public static class MatrixModel
{
    /// <summary>
    /// The model that minimises x'Qx + x'Ay + y'Ry + c'(x, y) on a box, in variables x1, ..., y1, ...
    /// </summary>
    /// <param name="a">A, with a row for each x and a column for each y.</param>
    /// <param name="q">
    /// Q, or null for none. It is used as it stands: it need not be symmetric, and is not halved.
    /// </param>
    /// <param name="r">R, likewise.</param>
    /// <param name="lower">The lower bounds of x and then y, which may be infinite.</param>
    /// <param name="upper">The upper bounds of x and then y.</param>
    /// <param name="c">The linear costs of x and then y, or null for none.</param>
    /// <exception cref="ArgumentException">The sizes do not fit A, or a coefficient is not finite.</exception>
    public static Model Create(
        double[,] a, double[,]? q, double[,]? r, double[] lower, double[] upper, double[]? c = null)
    {
        ArgumentNullException.ThrowIfNull(a);
        (int xCount, int count) = (a.GetLength(0), a.GetLength(0) + a.GetLength(1));
        RequireLength(lower, count);
        RequireLength(upper, count);
        c ??= new double[count];
        RequireLength(c, count);

        var model = new Model();
        var objective = new PolynomialBuilder();
        for (int k = 0; k < count; k++)
        {
            model.AddVariable(k < xCount ? $"x{k + 1}" : $"y{k - xCount + 1}", lower[k], upper[k]);
            objective.Add(new Monomial(k), Finite(c[k], nameof(c)));
        }

        Variable[] x = [.. model.Variables.Take(xCount)], y = [.. model.Variables.Skip(xCount)];
        AddProducts(objective, x, a, y);
        AddProducts(objective, x, q, x);
        AddProducts(objective, y, r, y);
        model.Minimize(new Expression(model, objective.Build()));
        return model;
    }

    /// <summary>Adds the rows lower ≤ matrix · v ≤ upper, where v is all the model's variables in order.</summary>
    /// <exception cref="ArgumentException">A size or a number is wrong. No row is added then.</exception>
    public static void AddRows(Model model, double[] lower, double[,] matrix, double[] upper)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(matrix);
        var rows = new Constraint[matrix.GetLength(0)];
        RequireShape(matrix, rows.Length, model.Variables.Count, nameof(matrix));
        RequireLength(lower, rows.Length);
        RequireLength(upper, rows.Length);
        var body = new PolynomialBuilder();
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < model.Variables.Count; column++)
            {
                body.Add(new Monomial(column), Finite(matrix[row, column], nameof(matrix)));
            }

            rows[row] = Constraint.Between(lower[row], new Expression(model, body.Build()), upper[row]);
        }

        Array.ForEach(rows, row => model.AddConstraint(row));
    }

    /// <summary>The expression x'My, for an objective or a constraint. The two lists may share variables.</summary>
    /// <exception cref="ArgumentException">A size or a number is wrong, or the variables are of two models.</exception>
    public static Expression Form(IReadOnlyList<Variable> x, double[,] matrix, IReadOnlyList<Variable> y)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Model? model = Expression.Sum(x.Concat(y)).Model;
        var form = new PolynomialBuilder();
        AddProducts(form, x, matrix, y);
        return new Expression(model, form.Build());
    }

    private static void AddProducts(
        PolynomialBuilder sum,
        IReadOnlyList<Variable> x,
        double[,]? matrix,
        IReadOnlyList<Variable> y,
        [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        if (matrix is null)
        {
            return;
        }

        RequireShape(matrix, x.Count, y.Count, name);
        for (int row = 0; row < x.Count; row++)
        {
            for (int column = 0; column < y.Count; column++)
            {
                sum.Add(new Monomial(x[row].Index, y[column].Index), Finite(matrix[row, column], name));
            }
        }
    }

    private static void RequireShape(double[,] matrix, int rows, int columns, string name)
    {
        if (matrix.GetLength(0) != rows || matrix.GetLength(1) != columns)
        {
            throw new ArgumentException(
                $"Expected {rows} by {columns} entries, not {matrix.GetLength(0)} by {matrix.GetLength(1)}.", name);
        }
    }

    private static void RequireLength(
        double[] values, int length, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        if (values.Length != length)
        {
            throw new ArgumentException($"Expected {length} entries, not {values.Length}.", name);
        }
    }

    private static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw new ArgumentException("A coefficient must be a finite number.", name);
}
