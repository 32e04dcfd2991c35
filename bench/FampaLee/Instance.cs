using System.Globalization;

namespace Bilinear.Bench.FampaLee;

/// <summary>The orders of x and y.</summary>
internal sealed record Size(int N, int M);

/// <summary>One of the paper's 64 problems: minimise x'Ay + x'Qx + y'Ry over a box.</summary>
/// <param name="Size">The orders of x and y.</param>
/// <param name="Density">The percentage of A's entries that are not zero.</param>
/// <param name="Rank">The ranks of Q and R, as a percentage of their orders.</param>
/// <param name="Folder">Where the problem's file is, or null to generate it.</param>
internal sealed record Instance(Size Size, int Density, int Rank, string? Folder)
{
    public static int[] Densities => [50, 100];

    public static int[] Ranks => [25, 50, 75, 100];

    public string Name => $"bil{Size.N:000}-{Size.M:00}-d{Density:000}-r{Rank:000}";

    public static IEnumerable<Instance> All(string? folder) =>
        from size in Published.Sizes
        from density in Densities
        from rank in Ranks
        select new Instance(size, density, rank, folder);

    /// <summary>The best point of a search's first node, which runs several local solves.</summary>
    public static double FindBest(Model model) =>
        Solver.Solve(model, new SolveOptions { NodeLimit = 1 }).Objective!.Value;

    public Model Load() => Folder is null ? Generate() : ModelFile.Read(Path.Combine(Folder, Name + ".lp.gz"));

    /// <summary>The value in the column "best" of the folder's reference.csv, if there is one.</summary>
    public double Best(Model model)
    {
        string path = Path.Combine(Folder ?? "", "reference.csv");
        string[][] lines = Folder is not null && File.Exists(path)
            ? [.. File.ReadLines(path).Select(line => line.Split(','))]
            : [];
        return Array.Find(lines, line => line[0] == Name + ".lp.gz") is { } own
            ? double.Parse(own[Array.IndexOf(lines[0], "best")], CultureInfo.InvariantCulture)
            : FindBest(model);
    }

    /// <summary>
    /// The paper gives no distributions. Here A is uniform on [-1, 1], Q and R are GG' / 20 with G uniform on [-1, 1],
    /// and a range is [-a, b] with a and b uniform on (0, 1].
    /// </summary>
    private Model Generate()
    {
        var random = new Random(((Size.N * 101 + Size.M) * 101 + Density) * 101 + Rank);
        var model = new Model { Name = Name };
        Variable[] x = Variables("x", Size.N), y = Variables("y", Size.M);
        IEnumerable<Expression> bilinear =
            from left in x from right in y where random.Next(100) < Density select Uniform() * left * right;
        model.Minimize(Expression.Sum([.. bilinear, Semidefinite(x), Semidefinite(y)]));
        return model;

        double Uniform() => 2 * random.NextDouble() - 1;

        Variable[] Variables(string prefix, int count) =>
            [.. Enumerable.Range(1, count)
                .Select(k => model.AddVariable($"{prefix}{k}", random.NextDouble() - 1, 1 - random.NextDouble()))];

        Expression Semidefinite(Variable[] z)
        {
            double[][] g =
                Array.ConvertAll(z, _ => Enumerable.Range(0, z.Length * Rank / 100).Select(_ => Uniform()).ToArray());
            return Expression.Sum(
                from i in Enumerable.Range(0, z.Length)
                from j in Enumerable.Range(0, i + 1)
                select (i == j ? 1 : 2) * g[i].Zip(g[j], (one, other) => one * other).Sum() / 20 * z[i] * z[j]);
        }
    }
}
