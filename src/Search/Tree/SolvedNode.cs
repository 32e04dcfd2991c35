using Bilinear.Relaxations;

namespace Bilinear.Search.Tree;

/// <summary>
/// The node in hand, with a copy of what the engine found there. One instance serves every node in turn.
/// </summary>
internal sealed class SolvedNode(Box root)
{
    public Box Box { get; } = root.Clone();

    public double Bound { get; set; }

    /// <summary>The relaxation's solution, or some point of the box if the engine has none.</summary>
    public double[] Point { get; } = new double[root.Count];

    /// <summary>The engine's measure of the error that splitting each variable would reduce.</summary>
    public double[] Errors { get; } = new double[root.Count];

    public IWarmStart? Start { get; set; }

    /// <summary>The first node's box, once it has been narrowed. It is never changed.</summary>
    public Box Root { get; set; } = root;

    public IWarmStart? RootStart { get; set; }

    /// <summary>Whether the node was set aside with its bound still rising.</summary>
    public bool IsPaused { get; set; }

    public StoredBox Store() => new(Box, Root);

    public void Load(Node node)
    {
        node.Parent.CopyTo(Box);
        (Bound, Start, IsPaused) = (node.Bound, node.Start, false);
        if (node.Branch is { } branch)
        {
            Box[branch.Variable] = branch.Range;
        }
    }

    public void Record(IEngine engine)
    {
        ReadOnlySpan<double> point = engine.Point;
        for (int variable = 0; variable < Box.Count; variable++)
        {
            Point[variable] =
                Box[variable].Clamp(point.IsEmpty || !double.IsFinite(point[variable]) ? 0 : point[variable]);
        }

        Array.Clear(Errors);
        Start = null;
        if (!point.IsEmpty)
        {
            engine.AddErrors(Box, Errors);
            Start = engine.SaveWarmStart();
        }
    }
}
