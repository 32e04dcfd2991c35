namespace Bilinear.Cli.Reporting;

/// <summary>The bound and the best point as time went by, drawn as two step curves.</summary>
internal sealed class Timeline
{
    private const int Width = 860, Height = 300, Left = 90, Right = 830, Top = 15, Bottom = 250;

    /// <summary>
    /// What was improved upon within this share of the time does not set the scale: it can be far out.
    /// </summary>
    private const double OpeningShare = 0.05;

    private readonly List<(double Seconds, double Value)> _bounds = [], _points = [];
    private double _seconds;

    public void Add(TimeSpan elapsed, double? bound, double? objective)
    {
        _seconds = elapsed.TotalSeconds;
        AddChange(_bounds, bound);
        AddChange(_points, objective);
    }

    public Html Draw()
    {
        double[] values = [.. Lasting(_bounds), .. Lasting(_points)];
        if (values is [])
        {
            return Html.Empty;
        }

        var time = new Axis(0, _seconds, Left, Right);
        var height = new Axis(values.Min(), values.Max(), Bottom, Top);
        IEnumerable<Html> rules = height.Ticks.Select(tick => Html.Of($"""
            <line x1="{Left}" x2="{Right}" y1="{tick.Pixel}" y2="{tick.Pixel}"/>
            <text x="{Left - 10}" y="{tick.Pixel + 4}" text-anchor="end">{tick.Label}</text>
            """));
        IEnumerable<Html> times = time.Ticks.Select(tick => Html.Of(
            $"""<text x="{tick.Pixel}" y="{Bottom + 22}" text-anchor="middle">{tick.Label}</text>"""));
        return Layout.Section("Progress", $"""
            <p class="note">{Key(_points, "point", "━━ Best point")} &emsp; {Key(_bounds, "bound", "╍╍ Bound")}</p>
            <div class="scroll"><svg viewBox="0 0 {Width} {Height}" role="img" aria-label="Progress against time">
            <clipPath id="plot"><rect y="{Top - 5}" width="{Width}" height="{Bottom - Top + 10}"/></clipPath>
            {Html.Join(rules)}{Html.Join(times)}
            <text x="{(Left + Right) / 2}" y="{Bottom + 44}" text-anchor="middle">Seconds</text>
            {Curve(_points, "point", time, height)}{Curve(_bounds, "bound", time, height)}
            </svg></div>
            """);
    }

    private static Html Key(List<(double, double)> changes, string style, string label) =>
        changes is [] ? Html.Empty : Html.Of($"""<span class="{style}">{label}</span>""");

    private void AddChange(List<(double Seconds, double Value)> changes, double? value)
    {
        if (value is double number && double.IsFinite(number) && (changes is [] || changes[^1].Value != number))
        {
            changes.Add((_seconds, number));
        }
    }

    private IEnumerable<double> Lasting(List<(double Seconds, double Value)> changes) => changes
        .Where((_, index) => index == changes.Count - 1 || changes[index + 1].Seconds > OpeningShare * _seconds)
        .Select(change => change.Value);

    private Html Curve(List<(double Seconds, double Value)> changes, string style, Axis time, Axis height)
    {
        // Of the changes within one pixel of time, only the last can be seen.
        (double X, double Y)[] corners = [.. changes
            .GroupBy(change => Math.Floor(time.PixelOf(change.Seconds)))
            .Select(column => (column.Key, height.PixelOf(column.Last().Value)))];
        if (corners is [])
        {
            return Html.Empty;
        }

        Html steps = Html.Join(corners.Select(corner => Html.Of($"H{corner.X}V{corner.Y}")));
        double end = time.PixelOf(_seconds);
        return $"""
            <g class="{style}" clip-path="url(#plot)"><path d="M{corners[0].X} {corners[0].Y}{steps}H{end}"/>
            <circle cx="{end}" cy="{corners[^1].Y}" r="4"/></g>
            """;
    }
}
