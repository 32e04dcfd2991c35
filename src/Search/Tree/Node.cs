using Bilinear.Relaxations;
using Bilinear.Search.Branching;

namespace Bilinear.Search.Tree;

/// <summary>A box that waits to be searched: its parent's box, which the sibling shares, with one range changed.</summary>
/// <param name="Parent">The parent's box. It is never changed.</param>
/// <param name="Branch">The change, or null at the root.</param>
/// <param name="Bound">What is proved of the box so far.</param>
/// <param name="Start">The engine's state at the parent.</param>
internal sealed record Node(Box Parent, Branch? Branch, double Bound, IWarmStart? Start)
{
    private const int FixedBytes = 256;

    /// <summary>The memory that the node keeps alive, if its sibling is gone.</summary>
    public long Bytes => FixedBytes + 2L * sizeof(double) * Parent.Count + (Start?.Bytes ?? 0);
}
