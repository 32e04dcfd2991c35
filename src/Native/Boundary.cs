using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Bilinear.Native;

/// <summary>Carries handles, text and errors between C and C#.</summary>
/// <remarks>
/// An exception that reached C would end the process, so each export catches every one. The text that C is given
/// lives in pinned arrays of the calling thread, which are collected with it.
/// </remarks>
internal static unsafe class Boundary
{
    [ThreadStatic]
    private static byte[]? _error;

    [ThreadStatic]
    private static byte[]? _name;

    public static byte* Error => _error is null ? AddressOf("\0"u8) : AddressOf(_error);

    /// <summary>Runs a call on a problem, and turns an exception into the failure value and the error text.</summary>
    /// <remarks>The arguments are passed through, so that no closure is allocated outside the guard.</remarks>
    public static TResult Call<TArguments, TResult>(
        nint handle, TArguments arguments, TResult failure, Func<Problem, TArguments, TResult> call)
    {
        try
        {
            return handle == 0
                ? throw new ArgumentException("The problem is NULL.")
                : call(GCHandle<Problem>.FromIntPtr(handle).Target, arguments);
        }
        catch (Exception fault)
        {
            SetError(fault);
            return failure;
        }
    }

    /// <summary>Makes a problem of a model, and returns its handle, or NULL.</summary>
    public static nint Open(nint argument, delegate*<nint, Model> create)
    {
        try
        {
            return new Problem(create(argument)).Handle;
        }
        catch (Exception fault)
        {
            SetError(fault);
            return 0;
        }
    }

    public static void SetError(string message) => _error = Pin(message);

    public static nint Name(string name)
    {
        _name = Pin(name);
        return (nint)AddressOf(_name);
    }

    public static string? OptionalText(nint text) => Marshal.PtrToStringUTF8(text);

    public static string Text(nint text, string meaning) =>
        OptionalText(text) ?? throw new ArgumentException($"The {meaning} is NULL.");

    public static Span<T> Array<T>(nint first, int length)
        where T : unmanaged =>
        length < 0 ? throw new ArgumentException("A length is negative.")
        : length > 0 && first == 0 ? throw new ArgumentException("An array is NULL.")
        : new Span<T>((T*)first, length);

    public static byte[] Pin(string text)
    {
        byte[] bytes = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, bytes);
        return bytes;
    }

    /// <summary>The address of bytes that never move.</summary>
    public static byte* AddressOf(ReadOnlySpan<byte> bytes) =>
        (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(bytes));

    private static void SetError(Exception fault)
    {
        try
        {
            SetError(fault.Message);
        }
        catch (OutOfMemoryException)
        {
            _error = null;
        }
    }
}
