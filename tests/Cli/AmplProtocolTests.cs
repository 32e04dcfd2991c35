using System.Globalization;
using Bilinear.Cli;
using Bilinear.Cli.Ampl;
using Bilinear.Tests.Formats;

namespace Bilinear.Tests.Cli;

public sealed class AmplProtocolTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly StringWriter _printed = new();

    public void Dispose()
    {
        _folder.Dispose();
        _printed.Dispose();
    }

    /// <summary>
    /// With a = 0 the row b² - b ≤ 8 stops b at (1 + √33) / 2. The quotient is not part of the answer.
    /// </summary>
    [Theory]
    [InlineData("plant")]
    [InlineData("plant.nl")]
    public void TheAnswerHasTheFilesOwnVariables(string stub)
    {
        _folder.Save("plant.nl", NlFiles.Binary(NlFiles.Sample, isBigEndian: false));

        Assert.Equal(0, Run(_folder.PathOf(stub), "-AMPL", "gap=1e-7", "threads", "1"));

        string[] lines = File.ReadAllLines(_folder.PathOf("plant.sol"));
        Assert.Contains("optimal", lines[0]);
        Assert.Equal("|Options|3|1|1|0|2|0|3|3", string.Join('|', lines[1..11]));
        Assert.Equal((1 + Math.Sqrt(33)) / 2, double.Parse(lines[12], CultureInfo.InvariantCulture), 1e-4);
        Assert.Equal(["0", "objno 0 0"], lines[13..]);
    }

    [Theory]
    [InlineData("O0 0|v0|b|0 2 1|", "", "1|0|objno 0 200")]
    [InlineData("O0 0|v0|b|3|", "", "objno 0 300")]
    [InlineData("O0 0|o5|v0|n3|x1|0 0.5|b|0 -1 1|", "time_limit=0", "objno 0 402")]
    [InlineData("O0 0|v0|b|0 2 3|", "time_limit=9 Time_Limit = \"10\"", "1|1|2|objno 0 0")]
    public void TheCodeTellsHowTheSolveEnded(string segments, string environment, string ending)
    {
        string path = _folder.Save("model.nl", NlFiles.Text(NlFiles.Header("1 0 1 0 0") + segments));

        AmplProtocol.Run([path, "-AMPL", "threads=1"], environment, new Terminal(_printed, _printed), default);

        Assert.EndsWith(ending, string.Join('|', File.ReadAllLines(_folder.PathOf("model.sol"))));
    }

    [Fact]
    public void AnArgumentOverridesTheEnvironment() =>
        Assert.Equal(2, new AmplOptions(["time_limit=1 gap 0", "time_limit=2"]).TimeLimit);

    [Theory]
    [InlineData("speed=9", "no option 'speed'")]
    [InlineData("gap", "needs a value")]
    [InlineData("threads=0", "threads must be a whole number")]
    public void ABadSettingIsRefused(string setting, string cause)
    {
        Assert.Equal(ExitCode.BadInput, Run(_folder.Save("plant.nl", NlFiles.Text(NlFiles.Sample)), "-AMPL", setting));
        Assert.Contains(cause, _printed.ToString());
        Assert.Equal(["plant.nl"], _folder.FileNames);
    }

    [Theory]
    [InlineData("-v", @"^bilinear \d+\.\d+\.\d+")]
    [InlineData("-=", "time_limit +Seconds")]
    public void AToolCanAskAboutTheSolver(string flag, string pattern)
    {
        Assert.Equal(0, Run(flag));
        Assert.Matches(pattern, _printed.ToString());
    }

    private int Run(params string[] arguments) => Application.Run(arguments, new Terminal(_printed, _printed), default);
}
