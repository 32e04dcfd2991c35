using System.Globalization;

namespace Bilinear.Examples.Molecules;

/// <summary>
/// Places atoms in space so as to minimise Σ (|x_i - x_j|² - d_ij²)², which is 0 if every distance is met.
/// </summary>
internal sealed class DistanceModel
{
    private const string Axes = "xyz";

    private readonly OrderedDictionary<string, Expression[]> _positions = [];

    /// <exception cref="InvalidDataException">The distances do not join all the atoms.</exception>
    public DistanceModel(IReadOnlyList<Distance> distances)
    {
        // Moving or turning the molecule changes nothing, so the first atom is at the origin, the second on the
        // x-axis and the third in the xy-plane.
        foreach ((string atom, double reach) in Reaches(distances))
        {
            int index = _positions.Count;
            _positions[atom] = [.. Axes.Select((axis, k) =>
                k >= index ? (Expression)0 : Model.AddVariable($"{axis}_{atom}", -reach, reach))];
        }

        Model.Minimize(Expression.Sum(
            distances.Select(distance => (SquaredLength(distance) - distance.Length * distance.Length).Pow(2))));
    }

    public Model Model { get; } = new();

    public double LengthIn(Solution solution, Distance distance) => Math.Sqrt(solution[SquaredLength(distance)]);

    /// <summary>The structure in the XYZ format.</summary>
    public IEnumerable<string> Xyz(Solution solution) =>
    [
        $"{_positions.Count}",
        string.Create(CultureInfo.InvariantCulture, $"Sum of squared errors {solution.Objective:G3}"),
        .. _positions.Select(atom => string.Concat(atom.Key.TakeWhile(char.IsLetter)).PadRight(2)
            + string.Concat(atom.Value.Select(
                coordinate => string.Create(CultureInfo.InvariantCulture, $" {solution[coordinate],12:F6}")))),
    ];

    /// <summary>The length of the shortest path from the first atom to each, which bounds its coordinates.</summary>
    private static OrderedDictionary<string, double> Reaches(IReadOnlyList<Distance> distances)
    {
        Distance[] steps =
            [.. distances, .. distances.Select(pair => new Distance(pair.Second, pair.First, pair.Length))];
        ILookup<string, Distance> stepsFrom = steps.ToLookup(step => step.First);
        OrderedDictionary<string, double> reaches = [];
        PriorityQueue<string, double> frontier = new([(distances[0].First, 0)]);
        while (frontier.TryDequeue(out string? atom, out double reach))
        {
            if (reaches.TryAdd(atom, reach))
            {
                frontier.EnqueueRange(stepsFrom[atom].Select(step => (step.Second, reach + step.Length)));
            }
        }

        return Array.Find(steps, step => !reaches.ContainsKey(step.First)) is { } stray
            ? throw new InvalidDataException($"no chain of distances joins {stray.First} to {distances[0].First}")
            : reaches;
    }

    private Expression SquaredLength(Distance distance) =>
        Expression.Sum(
            _positions[distance.First].Zip(_positions[distance.Second], (one, other) => (one - other).Pow(2)));
}
