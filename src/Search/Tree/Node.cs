using Bilinear.Relaxations;
using Bilinear.Search.Branching;

namespace Bilinear.Search.Tree;

/// <summary>
/// A box that waits to be searched: its parent's box, which the sibling shares, with one range changed.
/// </summary>
/// <param name="Parent">The parent's box.</param>
/// <param name="Branch">The change, or null if there is none.</param>
/// <param name="Bound">What is proved of the box so far.</param>
/// <param name="Start">The engine's state at the parent.</param>
internal sealed record Node(StoredBox Parent, Branch? Branch, double Bound, IWarmStart? Start)
{
    private const int FixedBytes = 320;

    /// <summary>Whether this is the first node of its tree.</summary>
    public bool IsRoot { get; init; }

    /// <summary>The memory that the node keeps alive, if its sibling is gone.</summary>
    public long Bytes => FixedBytes + Parent.Bytes + (Start?.Bytes ?? 0);
}
