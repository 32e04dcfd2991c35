namespace Bilinear.LinearAlgebra.Lu;

/// <summary>Grows workspaces geometrically, so that a steady state allocates nothing.</summary>
internal static class Buffers
{
    /// <summary>Makes the array at least this long, keeping its contents.</summary>
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length + 4));
        }
    }

    /// <summary>Makes the array at least this long, and sets that many elements to the value.</summary>
    public static void Fill<T>(ref T[] array, int length, T value)
    {
        Reserve(ref array, length);
        array.AsSpan(0, length).Fill(value);
    }
}
