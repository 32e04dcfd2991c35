using System.IO.Compression;

namespace Bilinear.Formats.Reading;

/// <summary>Loads a file whole, and decompresses it if it begins as gzip does, whatever its name.</summary>
internal static class FileBytes
{
    private const int ChunkBytes = 1 << 16;

    public static ArraySegment<byte> Load(string path, int limit, CancellationToken cancellation)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            long length = file.CanSeek ? file.Length : 0;
            ArraySegment<byte> bytes = length <= limit ? Collect(file, (int)length) : throw TooLarge();
            if (bytes is not [0x1F, 0x8B, ..])
            {
                return bytes;
            }

            // The first pass keeps nothing, so a small file that expands past the limit is refused in little memory.
            using GZipStream first = Decompress(bytes), second = Decompress(bytes);
            return Collect(second, Copy(first, Stream.Null));
        }
        catch (InvalidDataException fault)
        {
            throw new ModelFileException(path, null, "the gzip data is damaged", fault);
        }
        catch (Exception fault) when (ModelFileException.IsFileSystemFault(fault))
        {
            throw ModelFileException.FromFileSystem(path, "read", fault);
        }

        ArraySegment<byte> Collect(Stream source, int expectedLength)
        {
            var destination = new MemoryStream(expectedLength);
            int length = Copy(source, destination);
            return new ArraySegment<byte>(destination.GetBuffer(), 0, length);
        }

        int Copy(Stream source, Stream destination)
        {
            byte[] chunk = GC.AllocateUninitializedArray<byte>(ChunkBytes);
            int total = 0;
            for (int count; (count = source.Read(chunk)) > 0;)
            {
                total = count <= limit - total ? total + count : throw TooLarge();
                destination.Write(chunk, 0, count);
                if (total > SourceText.UncancellableSize)
                {
                    cancellation.ThrowIfCancellationRequested();
                }
            }

            return total;
        }

        ModelFileException TooLarge() => new(path, null, $"the file holds more than the limit of {limit} bytes");
    }

    private static GZipStream Decompress(ArraySegment<byte> bytes) =>
        new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress);
}
