using Bilinear.Formats.Lp;
using Bilinear.Formats.Mps;
using Bilinear.Formats.Nl;
using Bilinear.Formats.Qplib;
using Bilinear.Formats.Reading;
using Bilinear.Formats.Writing;

namespace Bilinear.Formats;

/// <summary>A format of model files. A new one is a folder and a line in <see cref="Of"/>.</summary>
internal sealed record FileFormat(
    Func<string, Action<string>?, CancellationToken, Model> Read, Action<ModelOutput>? Write)
{
    public static FileFormat Of(string path) => Extension(path) switch
    {
        ".LP" => Text(source => LpReader.Read(source, LpDialect.Lp), output => LpWriter.Write(output, LpDialect.Lp)),
        ".PIP" => Text(source => LpReader.Read(source, LpDialect.Pip), output => LpWriter.Write(output, LpDialect.Pip)),
        ".MPS" or ".QPS" => Text(MpsReader.Read, MpsWriter.Write),
        ".QPLIB" => Text(QplibReader.Read, write: null),
        ".NL" => new((file, warn, cancellation) => NlReader.Read(file, warn, cancellation).Model, Write: null),
        _ => throw new ModelFileException(
            path, null, "the name must end in .lp, .pip, .mps, .qps, .nl or .qplib, and may add .gz"),
    };

    public static bool IsCompressed(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    private static FileFormat Text(Func<SourceText, Model> parse, Action<ModelOutput>? write) =>
        new((path, warn, cancellation) => SourceText.Parse(path, parse, warn, cancellation), write);

    private static string Extension(string path) =>
        Path.GetExtension(IsCompressed(path) ? path[..^3] : path).ToUpperInvariant();
}
