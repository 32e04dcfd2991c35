using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bilinear.LinearAlgebra.Dense;

/// <summary>Reusable storage that starts on a cache line, so that no vector load straddles two.</summary>
internal sealed class AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private const int SpareWords = CacheLine / sizeof(long);

    private long[] _words = [];
    private int _offset;
    private int _capacity;
    private int _length;

    public Span<T> Span => MemoryMarshal.CreateSpan(
        ref Unsafe.As<long, T>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_words), _offset)), _length);

    /// <summary>The first entry. The storage is pinned, so it moves only when the length is set.</summary>
    public unsafe T* Start => (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Span));

    /// <summary>Sets the length. The contents are then unspecified.</summary>
    public unsafe Span<T> Resize(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        if (length > _capacity)
        {
            int words = checked((int)((long)length * sizeof(T) / sizeof(long)) + SpareWords);
            _words = GC.AllocateUninitializedArray<long>(words, pinned: true);
            _offset = (int)(-(nint)Unsafe.AsPointer(ref _words[0]) & (CacheLine - 1)) / sizeof(long);
            _capacity = length;
        }

        _length = length;
        return Span;
    }
}
