using Bilinear.Cli.Output;

namespace Bilinear.Tests.Cli;

public sealed class ProgressTableTests
{
    [Fact]
    public void PrintsBetterPointsSoonAndOtherLinesSeldom()
    {
        var model = new Model();
        model.Minimize(model.AddVariable("x"));
        using var writer = new StringWriter();
        var table = new ProgressTable(writer);
        (double, double)[] updates = [(0.01, 9), (0.2, 8), (0.5, 8), (0.6, 5), (1.7, 5)];

        foreach ((double seconds, double objective) in updates)
        {
            var progress = new SolveProgress(new Solution(model, [objective]), 4, 7, default);
            table.Update(progress, TimeSpan.FromSeconds(seconds));
        }

        Assert.Equal(
            ["Seconds Nodes Best point Bound Gap", "* 0.2 7 8 4 50%", "* 0.6 7 5 4 20%", "1.7 7 5 4 20%"],
            writer.ToString().TrimEnd().Split(writer.NewLine)
                .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries))));
    }
}
