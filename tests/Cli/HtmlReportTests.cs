using System.Net;
using System.Text.RegularExpressions;
using Bilinear.Cli;
using Bilinear.Cli.Reporting;
using Bilinear.Tests.Formats;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Cli;

public sealed class HtmlReportTests : IDisposable
{
    private const string Markup = "<b>a&amp;\"'</b>";

    private readonly TemporaryFolder _folder = new();

    private string PagePath => _folder.PathOf("report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ASolveShowsItsPointAndTightRowsWithNamesAsText()
    {
        (_, string page) = Run("solve", Fence(leastArea: 1), "--json");

        Assert.Contains("Solved to global optimality", page);
        Assert.Contains("<path d=\"M", page);
        Assert.Contains("<td>polyhedral</td>", page);
        Assert.Contains($"<td>{WebUtility.HtmlEncode(Markup)}</td>", page);
        Assert.Contains("<td>&lt;i&gt;fence</td>", page);
        Assert.DoesNotContain("<td>area</td>", page);
        Assert.DoesNotMatch("<[bi]>|<script|src=|href=", page);
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("bound")]
    public void AnInfeasibleModelShowsItsConflict(string command)
    {
        (string output, string page) = Run(command, Fence(leastArea: 20));

        Assert.Matches($"cannot all hold.*\\s+<i>fence +{Regex.Escape(Markup)} \\+ 2 b <= 6\\s+area ", output);
        Assert.Contains("<td>area</td>", page);
        Assert.DoesNotMatch("<[bi]>|<svg", page);
    }

    [Fact]
    public void ABoundShowsItsCutsAndWarnings()
    {
        string model = _folder.Save("wide.lp", "max\n1e-10 c + [ 2 a * b ] / 2\nst\na + b + c <= 6\nend\n");

        (string output, string page) = Run("bound", model, "--cuts", "extdisj");

        Assert.Contains("<td>extdisj</td>", page);
        Assert.Contains("No feasible point is above", page);
        Assert.All([output, page], text => Assert.Contains("the objective has coefficients that differ", text));
    }

    [Theory]
    [InlineData("fence.mps", "must name an .html file")]
    [InlineData("missing/report.html", "folder does not exist")]
    public void ABadPathIsRefusedBeforeTheSolve(string path, string cause)
    {
        using StringWriter output = new(), error = new();

        int code = Application.Run(
            ["solve", Fence(1), "--report", _folder.PathOf(path)], new Terminal(output, error), CancellationToken.None);

        Assert.Equal((ExitCode.BadInput, ""), (code, output.ToString()));
        Assert.Contains(cause, error.ToString());
    }

    [SeededProperty]
    public void AnAxisHoldsItsRangeWithAFewDistinctTicks(Seed seed)
    {
        (double least, double most) = seed.Random().AwkwardRange();

        var axis = new Axis(least, most, 100, 0);

        Assert.InRange(axis.PixelOf(least), axis.PixelOf(most), 100);
        Assert.InRange(axis.PixelOf(most), 0, 100);
        Assert.InRange(axis.Ticks.Count(), 2, 8);
        Assert.Distinct(axis.Ticks.Select(tick => tick.Label));
    }

    private string Fence(double leastArea)
    {
        var model = new Model();
        Variable a = model.AddVariable(Markup, 0, 5), b = model.AddVariable("b", 0, 5);
        model.AddConstraint(a + 2 * b <= 6, "<i>fence");
        model.AddConstraint(a * b >= leastArea, "area");
        model.Maximize(a * b);
        ModelFile.Write(model, _folder.PathOf("fence.mps"));
        return _folder.PathOf("fence.mps");
    }

    private (string Output, string Page) Run(params string[] arguments)
    {
        using var output = new StringWriter();
        int code =
            Application.Run([.. arguments, "--report", PagePath], new Terminal(output, output), CancellationToken.None);
        Assert.True(code == 0, output.ToString());
        return (output.ToString(), File.ReadAllText(PagePath));
    }
}
