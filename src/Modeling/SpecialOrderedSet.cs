namespace Bilinear;

/// <summary>A list of variables of which at most one is nonzero (SOS1), or at most two neighbours (SOS2).</summary>
public sealed class SpecialOrderedSet
{
    internal SpecialOrderedSet(string name, int type, Variable[] variables) =>
        (Name, Type, Variables) = (name, type, variables);

    /// <summary>The name in the model.</summary>
    public string Name { get; }

    /// <summary>1 or 2: the length of the run of members that may be nonzero.</summary>
    public int Type { get; }

    /// <summary>The members, in their order.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The size of the largest member outside the run, for the run that makes it least.</summary>
    internal double Excess(double[] point)
    {
        double[] largestFrom = new double[Variables.Count + Type];
        for (int k = Variables.Count - 1; k >= 0; k--)
        {
            largestFrom[k] = Math.Max(largestFrom[k + 1], Math.Abs(point[Variables[k].Index]));
        }

        double least = largestFrom[0], largestBefore = 0;
        for (int k = 0; k < Variables.Count; k++)
        {
            least = Math.Min(least, Math.Max(largestBefore, largestFrom[k + Type]));
            largestBefore = Math.Max(largestBefore, Math.Abs(point[Variables[k].Index]));
        }

        return least;
    }
}
