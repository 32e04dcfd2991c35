namespace Bilinear.Examples.Molecules;

/// <summary>
/// The distance between two atoms, in ångström. An atom is named by its element and a number, such as C7.
/// </summary>
internal sealed record Distance(string First, string Second, double Length);
