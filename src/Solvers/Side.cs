namespace Bilinear.Solvers;

/// <summary>The inequality Sign · (v[Index] - Bound) ≥ 0, which a barrier method keeps strict.</summary>
internal readonly record struct Side(int Index, double Sign, double Bound);
