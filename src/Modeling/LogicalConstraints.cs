namespace Bilinear;

/// <summary>
/// Conditions that a model states with binary variables and ordinary constraints, which these calls add.
/// </summary>
public static class LogicalConstraints
{
    /// <summary>
    /// Keeps the point out of the interior of a polyhedron: it must lie on or beyond one of the facets.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="name">The name of the constraint that chooses a facet, and the stem of the other names.</param>
    /// <param name="polyhedron">Linear inequalities, which are not added themselves. No variable needs a bound.</param>
    /// <returns>
    /// A binary for each finite side of each inequality. The one that is 1 marks a facet that is crossed.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// There is no inequality, one is not linear or has no interior, or a name is taken. The model is then unchanged.
    /// </exception>
    public static IReadOnlyList<Variable> AddOutside(
        this Model model, string name, params IEnumerable<Constraint> polyhedron)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(polyhedron);
        List<Expression> depths = [];
        foreach (Constraint row in polyhedron)
        {
            ArgumentNullException.ThrowIfNull(row, nameof(polyhedron));
            model.RequireOwn(row.Body);
            if (row.Body.Degree != 1 || row.Lower >= row.Upper)
            {
                string fault = row.Body.Degree != 1
                    ? "is not a linear inequality"
                    : "leaves the polyhedron no interior";
                throw new ArgumentException($"'{row}' {fault}.", nameof(polyhedron));
            }

            depths.AddRange(double.IsFinite(row.Lower) ? [row.Body - row.Lower] : []);
            depths.AddRange(double.IsFinite(row.Upper) ? [row.Upper - row.Body] : []);
        }

        if (depths.Count == 0)
        {
            throw new ArgumentException("The polyhedron needs at least one facet.", nameof(polyhedron));
        }

        Variable[] crossed = AddBinaries(model, name, [.. depths.Select((_, k) => $"{name}_{k + 1}")]);
        foreach ((Variable binary, Expression depth) in crossed.Zip(depths))
        {
            model.AddConstraint(binary * depth <= 0, $"{binary.Name}_facet");
        }

        model.AddConstraint(Expression.Sum(crossed) == 1, name);
        return crossed;
    }

    /// <summary>Lets at most a given number of the variables be nonzero.</summary>
    /// <param name="model">The model.</param>
    /// <param name="name">The name of the constraint that counts, and the stem of the other names.</param>
    /// <param name="count">The most that may be nonzero.</param>
    /// <param name="variables">
    /// Their bounds must be finite. These are copied into constraints, so set them first.
    /// </param>
    /// <returns>A binary for each variable, which is zero only if the variable is.</returns>
    /// <exception cref="ArgumentException">
    /// The count is negative, a variable is repeated or lacks a bound, or a name is taken. The model is then unchanged.
    /// </exception>
    public static IReadOnlyList<Variable> AddAtMostNonzero(
        this Model model, string name, int count, params IEnumerable<Variable> variables)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(variables);
        Variable[] members = [.. variables];
        HashSet<Variable> seen = [];
        foreach (Variable member in members)
        {
            model.RequireOwn(member);
            if (!seen.Add(member) || double.IsInfinity(member.Lower) || double.IsInfinity(member.Upper))
            {
                throw new ArgumentException(
                    $"'{member.Name}' must occur once, and have finite bounds.", nameof(variables));
            }
        }

        Variable[] used = AddBinaries(model, name, Array.ConvertAll(members, member => $"{name}_{member.Name}"));
        foreach ((Variable member, Variable binary) in members.Zip(used))
        {
            if (member.Upper > 0)
            {
                model.AddConstraint(member <= member.Upper * binary, $"{binary.Name}_upper");
            }

            if (member.Lower < 0)
            {
                model.AddConstraint(member >= member.Lower * binary, $"{binary.Name}_lower");
            }
        }

        model.AddConstraint(Expression.Sum(used) <= count, name);
        return used;
    }

    private static Variable[] AddBinaries(Model model, string name, string[] names)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return Array.Find(names, each => model.FindVariable(each) is not null) is { } taken
            ? throw new ArgumentException($"The model already has a variable named '{taken}'.", nameof(name))
            : Array.ConvertAll(names, model.AddBinary);
    }
}
