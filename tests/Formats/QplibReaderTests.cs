namespace Bilinear.Tests.Formats;

public sealed class QplibReaderTests : IDisposable
{
    public const string Sample = "! A comment|plant|QGQ|maximize|3 # variables|2|2|1 1 4.0|2 1 -6|0|1|3 5|7 # constant|"
        + "1|2 2 2 2|3|1 1 1|1 2 1|2 3 -1|1e30|-1e30|1|1 1|4|0|0|1|1 -1e30|1|2|1 1e30|3 9|0|2|2 1|3 1|"
        + "0|0|0|0|0|0|0|1|2 cap|";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(
        Sample,
        "max 5 i4 + 2 x2 * x2 - 3 x2 * b3 + 7; c1: 1 <= x2 + b3 <= 4; cap: -i4 + b3 * b3 <= 4; "
        + "x2 -inf..inf; b3 Integral 0..1; i4 Integral 0..9")]
    [InlineData(
        "cut|QBN|minimize|2|1|2 1 -2|1|0|0|1e30|0|0|0|0|1|1 first|0",
        "min first + b3 - first * b3; first Integral 0..1; b3 Integral 0..1")]
    [InlineData("box|LCB|minimize|1|2|0|0|100|-100|0|99|0|0|0|0|0|0|0", "min 2 x2; x2 -inf..99")]
    public void TheTypeSaysWhichListsAreThere(string lines, string model) =>
        Assert.Equal(model, Models.Text(_folder.Read("model.qplib", lines)));

    [Fact]
    public void ASolutionOfTheLibraryIsRead()
    {
        Model model = _folder.Read("model.qplib", Sample);

        Solution solution =
            SolutionFile.Read(model, _folder.Save("model.sol", "objvar   19\nx2 1.0\ni4 2\n"), Assert.Fail);

        Assert.Equal(19, solution.Objective);
    }

    [Theory]
    [InlineData("a|QXL|minimize|1", 2, "three letters")]
    [InlineData("a|QCN|minimize|10000001", 4, "limit of 10000000 variables")]
    [InlineData("a|QCN|minimize|9000000", 4, "too short to describe")]
    [InlineData("a|QCN|minimize|2|50000001", 5, "limit of 50000000 terms")]
    [InlineData("a|QCN|minimize|2|1|3 1 1", 6, "index from 1 to 2")]
    public void AFaultIsNamed(string lines, int line, string cause) =>
        _folder.AssertRefuses("bad.qplib", lines, line, cause);

    [Fact]
    public void TheFormatIsNotWritten() => Assert.Contains(
        "only read",
        Assert.Throws<ModelFileException>(() => ModelFile.Write(new Model(), _folder.PathOf("out.qplib"))).Message);
}
