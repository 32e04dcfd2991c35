namespace Bilinear.Examples;

/// <summary>
/// Fampa and Lee's application: a sparse matrix H that keeps some properties of the pseudoinverse of A.
/// </summary>
/// <remarks>
/// The Moore-Penrose equations are (1) AHA = A, (2) HAH = H, (3) AH = (AH)' and (4) HA = (HA)'. All four leave only the
/// pseudoinverse, which is dense. With fewer, the least sum of |H_ij| picks a sparse H. Only (2) is nonconvex.
/// </remarks>
internal static class GeneralizedInverse
{
    /// <summary>An entry below this is zero within the solver's tolerances.</summary>
    private const double Zero = 1e-5;

    /// <summary>A matrix of rank two.</summary>
    private static readonly double[][] Data = [[1, 2, 3, 1], [2, -1, 1, 3], [3, 1, 4, 4]];

    public static int Run(string[] arguments)
    {
        string equations = arguments is [string given] ? given : "12";
        if (arguments.Length > 1 || !equations.Contains('1') || equations.Any(digit => digit is < '1' or > '4'))
        {
            Console.Error.WriteLine(
                "Give the equations as digits from 1 to 4, such as 123. Without 1 the answer is H = 0.");
            return 2;
        }

        var model = new Model();
        Expression[][] a = Matrix(Data.Length, Data[0].Length, (i, j) => Data[i][j]);
        Expression[][] h = Matrix(Data[0].Length, Data.Length, (i, j) => model.AddVariable($"h{i}_{j}"));
        Expression[][] ah = Product(a, h), ha = Product(h, a);
        (Expression[][] Left, Expression[][] Right)[] moorePenrose =
            [(Product(ah, a), a), (Product(ha, h), h), (ah, Transpose(ah)), (ha, Transpose(ha))];
        foreach ((Expression[][] left, Expression[][] right) in equations.Distinct()
            .Select(digit => moorePenrose[digit - '1']))
        {
            foreach ((Expression one, Expression other) in Entries(left).Zip(Entries(right)))
            {
                model.AddConstraint(one == other);
            }
        }

        model.Minimize(Expression.Sum(Entries(h).Select((entry, k) => AbsoluteValue(model, entry, $"size{k}"))));
        SolveResult result = Solver.Solve(model, new SolveOptions { TimeLimit = TimeSpan.FromMinutes(1) });
        Console.WriteLine($"Equations {equations}: {result.Status}, sum of |H| = {result.Objective:0.####}");
        if (result.Solution is not null)
        {
            Console.WriteLine($"{Entries(h).Count(entry => Math.Abs(result[entry]) > Zero)} nonzero entries:");
            foreach (Expression[] row in h)
            {
                Console.WriteLine(string.Concat(
                    row.Select(entry => Math.Abs(result[entry]) > Zero ? $"{result[entry],10:0.0000}" : $"{0,10}")));
            }
        }

        return 0;
    }

    /// <summary>A new variable that equals |value| when it is minimised.</summary>
    private static Variable AbsoluteValue(Model model, Expression value, string name)
    {
        Variable size = model.AddVariable(name, lower: 0);
        model.AddConstraint(size >= value);
        model.AddConstraint(size >= -value);
        return size;
    }

    private static Expression[][] Matrix(int rows, int columns, Func<int, int, Expression> entry) =>
        [.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => entry(i, j)).ToArray())];

    private static IEnumerable<Expression> Entries(Expression[][] matrix) => matrix.SelectMany(row => row);

    private static Expression[][] Transpose(Expression[][] matrix) =>
        Matrix(matrix[0].Length, matrix.Length, (i, j) => matrix[j][i]);

    private static Expression[][] Product(Expression[][] left, Expression[][] right) =>
        Matrix(left.Length, right[0].Length, (i, j) => Expression.Sum(right.Select((row, k) => left[i][k] * row[j])));
}
