using Bilinear.Formats.Lp;
using Bilinear.Formats.Mps;
using Bilinear.Formats.Reading;
using Bilinear.Formats.Writing;

namespace Bilinear.Formats;

/// <summary>A format of model files. A new one is a folder and a line in <see cref="Of"/>.</summary>
internal sealed record FileFormat(Func<SourceText, Model> Read, Action<ModelOutput> Write)
{
    public static FileFormat Of(string path) => Extension(path) switch
    {
        ".LP" => new(source => LpReader.Read(source, LpDialect.Lp), output => LpWriter.Write(output, LpDialect.Lp)),
        ".PIP" => new(source => LpReader.Read(source, LpDialect.Pip), output => LpWriter.Write(output, LpDialect.Pip)),
        ".MPS" or ".QPS" => new(MpsReader.Read, MpsWriter.Write),
        _ => throw new ModelFileException(path, null, "the name must end in .lp, .pip, .mps or .qps, and may add .gz"),
    };

    public static bool IsCompressed(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static string Extension(string path) =>
        Path.GetExtension(IsCompressed(path) ? path[..^3] : path).ToUpperInvariant();
}
