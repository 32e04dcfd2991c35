using Bilinear.Formats;
using Bilinear.Formats.Writing;

namespace Bilinear;

/// <summary>Reads and writes .lp, .pip, .mps and .qps files, and reads .nl and .qplib. Any may add .gz.</summary>
public static class ModelFile
{
    /// <summary>Reads a model in the format that the file's extension names.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told, once for each kind, where other programs may read the file differently.</param>
    /// <param name="cancellation">Abandons the reading of a large file.</param>
    /// <exception cref="ModelFileException">The file is missing, malformed, or holds what a model cannot.</exception>
    /// <exception cref="OperationCanceledException">The reading was abandoned.</exception>
    public static Model Read(string path, Action<string>? warn = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return FileFormat.Of(path).Read(path, warn, cancellation);
    }

    /// <summary>Writes a model in the format that the extension names. A failure leaves an old file whole.</summary>
    /// <param name="model">The model.</param>
    /// <param name="path">The file.</param>
    /// <param name="warn">Told if names are changed because the format cannot hold them.</param>
    /// <exception cref="ModelFileException">The file cannot be written or cannot hold the model.</exception>
    public static void Write(Model model, string path, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentException.ThrowIfNullOrEmpty(path);
        Action<ModelOutput> write = FileFormat.Of(path).Write
            ?? throw new ModelFileException(path, null, "this format is only read; write .lp, .pip or .mps");
        AtomicFile.Write(path, writer => write(new ModelOutput(model, path, writer, warn)));
    }
}
