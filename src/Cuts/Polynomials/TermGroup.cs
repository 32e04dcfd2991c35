using Bilinear.Polynomials;

namespace Bilinear.Cuts.Polynomials;

/// <summary>
/// Multilinear columns over a few variables. Bit i of a column's mask says that variable i is a factor.
/// </summary>
internal sealed record TermGroup(int[] Variables, int[] Columns, int[] Masks)
{
    /// <summary>Terms are merged into a group up to this many variables.</summary>
    private const int MergedVariables = 5;

    /// <summary>
    /// The candidates looked at for each variable of a group, which keeps a dense model from taking quadratic time.
    /// </summary>
    private const int MostNeighbours = 32;

    public static TermGroup Of(ColumnProduct product) =>
        new(product.Factors, [product.Column], [(1 << product.Factors.Length) - 1]);

    /// <summary>
    /// Groups that hold every product of three or more. Each starts from the longest product not yet held, takes in
    /// overlapping ones while it stays small, and then has all the columns over its variables.
    /// </summary>
    public static List<TermGroup> Cover(List<ColumnProduct> products)
    {
        ColumnProduct[] longer = [.. products
            .Where(product => product.Factors.Length > 2).OrderByDescending(product => product.Factors.Length)];
        ILookup<Monomial, int> columns =
            products.ToLookup(product => Monomial.Of(product.Factors), product => product.Column);
        ILookup<int, ColumnProduct> neighbours = longer
            .SelectMany(product => product.Factors.Select(variable => (variable, product)))
            .ToLookup(pair => pair.variable, pair => pair.product);

        List<TermGroup> groups = [];
        HashSet<int> held = [];
        foreach (ColumnProduct seed in longer.Where(product => !held.Contains(product.Column)))
        {
            int[] variables = seed.Factors;
            foreach (ColumnProduct other in seed.Factors.SelectMany(factor => neighbours[factor].Take(MostNeighbours)))
            {
                int[] union = held.Contains(other.Column) ? variables : [.. variables.Union(other.Factors)];
                variables = union.Length <= MergedVariables ? union : variables;
            }

            groups.Add(Over(variables, columns));
            held.UnionWith(groups[^1].Columns);
        }

        return groups;
    }

    private static TermGroup Over(int[] variables, ILookup<Monomial, int> columns)
    {
        (int Column, int Mask)[] members = [.. Enumerable.Range(1, (1 << variables.Length) - 1).SelectMany(mask =>
            columns[Monomial.Of([.. variables.Where((_, bit) => (mask >> bit & 1) == 1)])].Take(1)
                .Select(column => (column, mask)))];
        return new TermGroup(
            variables, [.. members.Select(member => member.Column)], [.. members.Select(member => member.Mask)]);
    }
}
