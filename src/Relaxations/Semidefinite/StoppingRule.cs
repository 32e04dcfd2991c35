namespace Bilinear.Relaxations.Semidefinite;

/// <summary>Ends the rounds at a node when the bound rises too slowly to reach the cutoff sooner than a split would.</summary>
internal sealed class StoppingRule
{
    /// <summary>The rate is measured over this many rounds.</summary>
    private static int Window => (int)Tune.Get("WINDOW", 3);

    /// <summary>The rounds go on if this many more, at the present rate, would reach the cutoff.</summary>
    private static double NodeHorizon => Tune.Get("HOR", 10);

    private static double RootHorizon => Tune.Get("RHOR", 30);

    /// <summary>With no cutoff, the aim is this share of the bound's size above it.</summary>
    private const double AimWithoutCutoff = 0.05;

    private readonly List<double> _bounds = [];
    private BoundRequest _request;

    public void Reset(BoundRequest request)
    {
        _request = request;
        _bounds.Clear();
    }

    public bool IsDone(double bound, double estimate)
    {
        _bounds.Add(bound);
        if (_bounds.Count <= Window)
        {
            return false;
        }

        double distance = double.IsFinite(_request.Cutoff) ? _request.Cutoff - bound : AimWithoutCutoff * Math.Abs(bound);
        double rate = (bound - _bounds[^(Window + 1)]) / Window;
        return !(rate * (_request.Effort == Effort.Root ? RootHorizon : NodeHorizon) > distance) && estimate < double.MaxValue;
    }
}
