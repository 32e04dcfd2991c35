using System.Buffers.Binary;
using System.IO.Compression;

namespace Bilinear.Formats.Reading;

/// <summary>Loads a file whole, and decompresses it if it begins as gzip does, whatever its name.</summary>
internal static class FileBytes
{
    /// <summary>
    /// Compressed data that is longer than this is measured first, so that a small file that expands past the limit is
    /// refused in little memory.
    /// </summary>
    private const int UnmeasuredBytes = 1 << 24;

    private const int ChunkBytes = 1 << 20;

    public static ArraySegment<byte> Load(string path, int limit, CancellationToken cancellation)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            ArraySegment<byte>? bytes = Collect(file, file.CanSeek ? file.Length : 0, limit, cancellation);
            return (bytes is [0x1F, 0x8B, ..] ? Expand(bytes.Value, limit, cancellation) : bytes)
                ?? throw new ModelFileException(path, null, $"the file holds more than the limit of {limit} bytes");
        }
        catch (InvalidDataException fault)
        {
            throw new ModelFileException(path, null, "the gzip data is damaged", fault);
        }
        catch (Exception fault) when (ModelFileException.IsFileSystemFault(fault))
        {
            throw ModelFileException.FromFileSystem(path, "read", fault);
        }
    }

    // Gzip ends with its length, which is only a hint: it may be damaged, or be that of the last of several parts.
    private static ArraySegment<byte>? Expand(ArraySegment<byte> gzip, int limit, CancellationToken cancellation)
    {
        long hint = gzip.Count < sizeof(uint) ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(gzip[^sizeof(uint)..]);
        return Attempt(hint, Math.Min(limit, UnmeasuredBytes)) ?? Attempt(Measure(gzip, limit, cancellation), limit);

        ArraySegment<byte>? Attempt(long expected, int most)
        {
            using GZipStream source = Decompress(gzip);
            return Collect(source, expected, most, cancellation);
        }
    }

    /// <summary>The stream's bytes, or null if it has more than the most, or is expected to.</summary>
    private static ArraySegment<byte>? Collect(Stream source, long expected, int most, CancellationToken cancellation)
    {
        if (expected > most)
        {
            return null;
        }

        // The spare byte lets a read find the end without growing the array.
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)expected + 1);
        for (int total = 0; total <= most;)
        {
            if (total == bytes.Length)
            {
                Array.Resize(ref bytes, (int)Math.Min(2L * total, most + 1L));
            }

            int count = Read(source, bytes.AsSpan(total), total, cancellation);
            if (count == 0)
            {
                return new ArraySegment<byte>(bytes, 0, total);
            }

            total += count;
        }

        return null;
    }

    /// <summary>The length after decompression, or some number past the limit.</summary>
    private static long Measure(ArraySegment<byte> gzip, int limit, CancellationToken cancellation)
    {
        using GZipStream source = Decompress(gzip);
        byte[] chunk = GC.AllocateUninitializedArray<byte>(ChunkBytes);
        long total = 0;
        for (int count; total <= limit && (count = Read(source, chunk, total, cancellation)) > 0;)
        {
            total += count;
        }

        return total;
    }

    private static int Read(Stream source, Span<byte> destination, long readSoFar, CancellationToken cancellation)
    {
        if (readSoFar > SourceText.UncancellableSize)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return source.Read(destination[..Math.Min(destination.Length, ChunkBytes)]);
    }

    private static GZipStream Decompress(ArraySegment<byte> bytes) =>
        new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress);
}
