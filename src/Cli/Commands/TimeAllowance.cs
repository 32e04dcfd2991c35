using System.Diagnostics;

namespace Bilinear.Cli.Commands;

/// <summary>The clock of a command, whose time limit covers reading the model as well as working on it.</summary>
internal sealed class TimeAllowance(double? limitSeconds)
{
    /// <summary>A timer runs for some 24 days at most, which no reading takes.</summary>
    private const double LongestTimerMilliseconds = int.MaxValue;

    /// <summary>A longer limit, of over 300 years, is no limit; a much longer one would not fit a TimeSpan.</summary>
    private const double LongestLimitSeconds = 1e10;

    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public TimeSpan? Remaining => limitSeconds is double limit and < LongestLimitSeconds
        ? TimeSpan.FromSeconds(Math.Max(0, limit - Elapsed.TotalSeconds))
        : null;

    /// <summary>Reads a model, or returns null if the time runs out or the user interrupts first.</summary>
    public Model? Read(string path, Terminal terminal, CancellationToken interruption)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        if (Remaining is { TotalMilliseconds: < LongestTimerMilliseconds } remaining)
        {
            stop.CancelAfter(remaining);
        }

        try
        {
            return ModelFile.Read(path, terminal.Warn, stop.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }
}
