namespace Bilinear.Tests.Support;

/// <summary>What a property builds its case from. A failure prints the value, which reproduces the case.</summary>
public sealed record Seed(int Value)
{
    public Random Random() => new(Value);
}
