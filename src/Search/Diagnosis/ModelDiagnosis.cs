using Bilinear.Search.Diagnosis;

namespace Bilinear;

/// <summary>Helps to find what is wrong with a model. The model is not changed.</summary>
public static class ModelDiagnosis
{
    /// <summary>Finds a small set of constraints, bounds and integralities that cannot all hold.</summary>
    /// <param name="model">The model.</param>
    /// <param name="timeLimit">The time after which to return the smallest set so far, or null for no limit.</param>
    /// <param name="cancellation">Ends the search as the time limit does; nothing is thrown.</param>
    /// <returns>Null if the model is feasible, or if a short search does not prove it infeasible.</returns>
    public static Conflict? FindConflict(
        Model model, TimeSpan? timeLimit = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        TimeSpan limit = Option.AtLeast(timeLimit, TimeSpan.Zero, nameof(timeLimit)) ?? TimeSpan.MaxValue;
        return new ConflictSearch(model, limit, cancellation).Run();
    }

    /// <summary>
    /// Describes the coefficients and bounds that endanger accuracy, naming the worst row of each kind.
    /// </summary>
    public static IReadOnlyList<string> FindScalingWarnings(Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new ScalingCheck(model).Run();
    }
}
