using System.Text;

namespace Bilinear.Tests.Formats;

/// <summary>A folder for one test's files, which also collects the warnings of the models read from it.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("bilinear-");

    public List<string> Warnings { get; } = [];

    public string[] FileNames => [.. _folder.GetFiles().Select(file => file.Name).Order()];

    public string PathOf(string name) => Path.Join(_folder.FullName, name);

    public string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    public string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    /// <summary>Reads a model from text in which | stands for the end of a line.</summary>
    public Model Read(string name, string lines) => ModelFile.Read(Save(name, lines.Replace('|', '\n')), Warnings.Add);

    public void AssertRefuses(string name, string lines, int line, string cause)
    {
        ModelFileException error = Assert.Throws<ModelFileException>(() => Read(name, lines));
        Assert.StartsWith($"{PathOf(name)}:{line}: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    public void AssertWarned(string? warning)
    {
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, given => Assert.Contains(warning!, given));
    }

    public void Dispose() => _folder.Delete(recursive: true);
}
