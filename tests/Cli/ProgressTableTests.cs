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

        foreach ((double seconds, double objective) in ((double, double)[])[(0.01, 9), (0.2, 8), (0.5, 8), (0.6, 5), (1.7, 5)])
        {
            table.Update(new SolveProgress(new Solution(model, [objective]), 4, 7, default), TimeSpan.FromSeconds(seconds));
        }

        Assert.Equal(
            ["Seconds Nodes Best point Bound Gap", "* 0.2 7 8 4 50%", "* 0.6 7 5 4 20%", "1.7 7 5 4 20%"],
            writer.ToString().TrimEnd().Split(writer.NewLine)
                .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries))));
    }
}
