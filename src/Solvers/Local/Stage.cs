namespace Bilinear.Solvers.Local;

/// <summary>How one run of the barrier method begins.</summary>
/// <param name="Barrier">The first μ.</param>
/// <param name="Push">How far inside its bounds a scaled variable starts.</param>
/// <param name="HasObjective">Without the objective, the run ends at its first feasible point.</param>
internal readonly record struct Stage(double Barrier, double Push, bool HasObjective)
{
    /// <summary>Seeks a local minimum. It starts well inside, as a relaxation's vertex is often poor.</summary>
    public static Stage Descent => new(Barrier: 0.1, Push: 0.05, HasObjective: true);

    /// <summary>Seeks the local minimum next to a point that is believed to be good.</summary>
    public static Stage Refinement => new(Barrier: 1e-4, Push: 1e-3, HasObjective: true);

    /// <summary>Seeks a feasible point near the one where a descent failed.</summary>
    public static Stage Repair => new(Barrier: 0.01, Push: 1e-4, HasObjective: false);
}
