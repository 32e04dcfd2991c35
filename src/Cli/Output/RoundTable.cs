namespace Bilinear.Cli.Output;

/// <summary>The progress of a bound: a line for each of the first rounds, and then one a second.</summary>
internal sealed class RoundTable(TextWriter writer)
{
    private const int RoundsAlwaysShown = 10;
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private int _round;
    private TimeSpan _lastShown;

    public void Add(BoundRound round)
    {
        if (_round == 0)
        {
            writer.WriteLine($"{"Round",7} {"Cuts",7} {"Bound",18} {"Seconds",9}");
        }

        if (_round <= RoundsAlwaysShown || round.Elapsed - _lastShown >= Interval)
        {
            _lastShown = round.Elapsed;
            writer.WriteLine(
                $"{_round,7} {round.CutCount,7} {Report.Format(round.Bound),18} {round.Elapsed.TotalSeconds,9:0.00}");
        }

        _round++;
    }
}
