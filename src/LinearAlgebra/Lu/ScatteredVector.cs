namespace Bilinear.LinearAlgebra.Lu;

/// <summary>A sparse vector held at full length, with a list of the places that may be nonzero.</summary>
internal sealed class ScatteredVector
{
    /// <summary>Stands in for a sum that cancelled, so that its place is not listed twice.</summary>
    private const double Cancelled = 1e-100;

    private double[] _values = [];
    private int[] _indices = [];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Indices => _indices.AsSpan(0, Count);

    public ReadOnlySpan<double> Values => _values;

    public double this[int index] => _values[index];

    /// <summary>Makes this a zero vector of at least the given length.</summary>
    public void Reset(int length)
    {
        Clear();
        Buffers.Reserve(ref _values, length);
        Buffers.Reserve(ref _indices, length + 1);
    }

    public void Clear()
    {
        double[] values = _values;
        foreach (int index in Indices)
        {
            values[index] = 0;
        }

        Count = 0;
    }

    /// <summary>Sets an element that is not listed yet.</summary>
    public void Append(int index, double value)
    {
        _values[index] = value;
        _indices[Count++] = index;
    }

    /// <summary>Adds factor · entries.</summary>
    public void Add(ReadOnlySpan<SparseEntry> entries, double factor)
    {
        double[] values = _values;
        int[] indices = _indices;
        int count = Count;
        foreach (SparseEntry entry in entries)
        {
            double old = values[entry.Index];
            indices[count] = entry.Index;
            count += BitConverter.DoubleToInt64Bits(old) == 0 ? 1 : 0;
            values[entry.Index] = old + factor * entry.Value + Cancelled;
        }

        Count = count;
    }

    public void CopyFrom(ScatteredVector source)
    {
        Clear();
        foreach (int index in source.Indices)
        {
            Append(index, source[index]);
        }
    }

    public double Dot(ReadOnlySpan<SparseEntry> entries)
    {
        double sum = 0;
        foreach ((int index, double value) in entries)
        {
            sum += value * _values[index];
        }

        return sum;
    }

    public double SquaredNorm()
    {
        double sum = 0;
        foreach (int index in Indices)
        {
            sum += _values[index] * _values[index];
        }

        return sum;
    }
}
