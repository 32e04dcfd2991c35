using System.Text;
using Bilinear.Tests.Support;

namespace Bilinear.Tests.Formats;

/// <summary>However a file is damaged, reading it gives a model or a clear error, and never a crash.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private const int MutantsPerFile = 10;

    private static readonly string[] Insertions =
    [
        "\n", " ", "\r", "\0", "[", "]", "/", "^", "*", ":", "\\", "-", "<=", "=", "->", ".", "e", "0", " nan ",
        " inf ", "1e308", "1e-999", "99999999999", "\nEnd\n", "\nBounds\n", "\nENDATA\n", "\nRANGES\n",
        "\nQCMATRIX\n", "\nOBJNAME\n", "'MARKER'",
    ];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SeededProperty(MaxTest = 150)]
    public void AMutatedFileIsReadOrRefused(Seed seed)
    {
        Random random = seed.Random();
        string name = random.Pick("model.lp", "model.pip", "model.mps", "model.mps", "model.lp.gz", "point.sol");
        Model model = Models.Random(random, name == "model.pip" ? 5 : 2, awkwardNames: random.Chance(0.2));
        bool isSolution = name == "point.sol";
        string path = _folder.PathOf(name);
        if (isSolution)
        {
            SolutionFile.Write(new Solution(model, random.Vector(model.Variables.Count)), path);
        }
        else
        {
            ModelFile.Write(model, path);
        }

        byte[] original = File.ReadAllBytes(path);
        for (int k = 0; k < MutantsPerFile; k++)
        {
            byte[] bytes = Mutate(random, random.Chance(0.5) ? original : Mutate(random, original));
            string mutant = _folder.Save(name, bytes);
            Func<object> read = () => isSolution ? SolutionFile.Read(model, mutant) : ModelFile.Read(mutant);
            if (Record.Exception(read) is { } fault)
            {
                Assert.True(fault is ModelFileException, $"{fault}");
                Assert.StartsWith(mutant, fault.Message);
            }

            File.Delete(mutant);
        }
    }

    [SeededProperty]
    public void ATruncatedFileIsRefused(Seed seed)
    {
        Random random = seed.Random();
        string path = _folder.PathOf(random.Pick("model.lp", "model.pip", "model.mps"));
        ModelFile.Write(Models.Random(random, degree: 2, awkwardNames: true), path);
        byte[] whole = File.ReadAllBytes(path);
        int length = random.Next(whole.Length - 1);

        File.WriteAllBytes(path, whole[..random.Pick(length, 1 + whole.AsSpan(0, length).LastIndexOf((byte)'\n'))]);

        Assert.Throws<ModelFileException>(() => ModelFile.Read(path));
    }

    private static byte[] Mutate(Random random, byte[] bytes)
    {
        int start = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, start + random.Pick(0, 1, 2, 30));
        int source = random.Next(bytes.Length + 1);
        byte[] replacement = random.Pick(
            [],
            [(byte)random.Next(256)],
            Encoding.UTF8.GetBytes(random.Pick(Insertions)),
            bytes[source..Math.Min(bytes.Length, source + random.Next(60))]);
        return [.. bytes[..start], .. replacement, .. random.Chance(0.05) ? [] : bytes[end..]];
    }
}
