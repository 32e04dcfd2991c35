namespace Bilinear.LinearAlgebra.Lu;

/// <summary>The factors B = L R₁⁻¹ ⋯ Rₖ⁻¹ U of a sparse basis, kept up to date by Forrest-Tomlin updates.</summary>
/// <remarks>
/// B's columns are known by position. An update retires the slot of the leaving column, and opens a new last slot for
/// the entering one; the row transformation R carries the retired row there, so U stays triangular in slot order.
/// </remarks>
internal sealed class SparseLu
{
    /// <summary>The one entry of a slack column.</summary>
    public const double SlackEntry = -1;

    /// <summary>The least size of a pivot relative to its column, for a basis that has given no trouble.</summary>
    public const double DefaultThreshold = 0.1;

    private const int MostUpdates = 200;
    private const double UpdateTolerance = 1e-8;
    private const int WorkPerRow = 25;
    private const int WorkPerEntry = 12;

    private readonly EliminationRecord _record = new();
    private readonly SingletonElimination _singletons;
    private readonly MarkowitzElimination _nucleus;
    private readonly TriangularFactor _lower = new(spareRoom: 0);
    private readonly TriangularFactor _upper = new(spareRoom: 3);
    private readonly SparseLines _transformations = new();
    private readonly List<int> _retiredSlots = [];
    private readonly TriangularSweep _sweep = new();
    private SparseEntry[] _spike = [];
    private SparseEntry[] _inverseRow = [];
    private int _spikeCount;
    private int _inverseRowCount;
    private double[] _inversePivots = [];
    private int[] _positionOfSlot = [];
    private int[] _slotOfPosition = [];
    private int _size;
    private int _firstLowerSlot;
    private long _factorizationWork;
    private long _addedEntries;
    private long _workOnAddedEntries;

    public SparseLu()
    {
        _singletons = new SingletonElimination(_record);
        _nucleus = new MarkowitzElimination(_record);
    }

    public double Threshold { get; set; } = DefaultThreshold;

    public int UpdateCount => _retiredSlots.Count;

    /// <summary>Whether the updates have slowed the solves by half of what a new factorisation would cost.</summary>
    public bool IsWornOut => UpdateCount >= MostUpdates || 2 * _workOnAddedEntries > _factorizationWork;

    /// <summary>
    /// Factorises a nonsingular basis made of as many of the candidate columns as possible, and writes its columns by
    /// position. Any row left without a pivot gets its slack, which is column firstSlack + row. An exhausted budget
    /// leaves more such rows.
    /// </summary>
    /// <returns>How many candidates are in the basis. They come before the added slacks.</returns>
    public int Factorize(
        SparseLines matrix, ReadOnlySpan<int> candidates, int firstSlack, Budget budget, Span<int> basis)
    {
        _size = basis.Length;
        _record.Reset(_size, candidates.Length);
        _singletons.Run(matrix, candidates, _size);
        long nucleusWork = _record.Rank < _size ? _nucleus.Run(matrix, candidates, _size, Threshold, budget) : 0;
        int rank = _record.Rank;
        for (int row = 0; _record.Rank < _size; row++)
        {
            if (_record.SlotOfRow[row] == EliminationRecord.Active)
            {
                basis[_record.Rank] = firstSlack + row;
                _record.AddPivot(row, SlackEntry);
            }
        }

        for (int column = 0; column < candidates.Length; column++)
        {
            if (_record.SlotOfColumn[column] is int slot and not EliminationRecord.Active)
            {
                basis[slot] = candidates[column];
            }
        }

        LoadFactors();
        long work = (long)WorkPerRow * _size + (long)WorkPerEntry * (_record.Lower.Count + _record.Upper.Count);
        budget.Spend(work);
        _factorizationWork = work + nucleusWork;
        return rank;
    }

    /// <summary>Replaces b, indexed by row, with B⁻¹b, indexed by position.</summary>
    public void Solve(ScatteredVector vector)
    {
        SolveLower(vector);
        SolveUpper(vector);
    }

    /// <summary>Solves as <see cref="Solve"/> does, for the column that the next update brings in.</summary>
    public void SolveEntering(ScatteredVector vector)
    {
        SolveLower(vector);
        _spikeCount = _sweep.CopyTo(_spike);
        SolveUpper(vector);
    }

    /// <summary>Replaces c, indexed by position, with B⁻ᵀc, indexed by row.</summary>
    public void SolveTransposed(ScatteredVector vector)
    {
        _sweep.Load(vector, _slotOfPosition);
        _sweep.Ascend(_upper.Rows, _inversePivots, 0);
        SolveLowerTransposed(vector);
    }

    /// <summary>Finds the row of B⁻¹ at the position that the next update replaces.</summary>
    public void SolveLeaving(int position, ScatteredVector destination)
    {
        destination.Clear();
        _sweep.Set(_slotOfPosition[position], 1);
        _sweep.Ascend(_upper.Rows, _inversePivots, _slotOfPosition[position]);
        _inverseRowCount = _sweep.CopyTo(_inverseRow);
        SolveLowerTransposed(destination);
    }

    /// <summary>
    /// Replaces the position last given to <see cref="SolveLeaving"/> with the column last given to
    /// <see cref="SolveEntering"/>, whose solution has the given pivot at that position.
    /// </summary>
    /// <returns>False if accuracy was lost, in which case the basis must be factorised again.</returns>
    public bool Update(int position, double pivot)
    {
        (int retired, int opened) = (_slotOfPosition[position], _size + UpdateCount);
        ReadOnlySpan<SparseEntry> spike = _spike.AsSpan(0, _spikeCount);
        ReadOnlySpan<SparseEntry> inverseRow = _inverseRow.AsSpan(0, _inverseRowCount);
        double oldPivot = 1 / _inversePivots[retired];
        _upper.Remove(retired);
        _upper.Extend(opened + 1);
        _upper.Columns.Allocate(opened, spike.Length);
        _sweep.Resize(opened + 1);
        _transformations.Extend(UpdateCount + 1);
        _transformations.Allocate(UpdateCount, inverseRow.Length);

        // With z' = e'U⁻¹, adding oldPivot · z_j times each other row j clears the retired row outside the spike.
        foreach ((int slot, double value) in inverseRow)
        {
            if (slot != retired)
            {
                _transformations.Add(UpdateCount, slot, -oldPivot * value);
            }
        }

        foreach ((int slot, double value) in spike)
        {
            if (slot != retired)
            {
                _upper.Add(slot, opened, value);
            }
        }

        double newPivot = oldPivot * SortedDot(inverseRow, spike);
        _inversePivots[opened] = 1 / newPivot;
        (_positionOfSlot[opened], _slotOfPosition[position]) = (position, opened);
        _retiredSlots.Add(retired);
        _addedEntries += 2 + inverseRow.Length + spike.Length / 2;
        _workOnAddedEntries += _addedEntries;
        _sweep.Work += WorkPerEntry * (spike.Length + inverseRow.Length);

        // The determinant changes by the factor pivot, which gives the new diagonal entry a second way.
        return Math.Abs(newPivot - oldPivot * pivot) < UpdateTolerance * Math.Abs(newPivot);
    }

    /// <summary>The work of the solves and updates since the last call.</summary>
    public long TakeWork()
    {
        long work = _sweep.Work;
        _sweep.Work = 0;
        return work;
    }

    private static double SortedDot(ReadOnlySpan<SparseEntry> first, ReadOnlySpan<SparseEntry> second)
    {
        double sum = 0;
        int at = 0;
        foreach ((int slot, double value) in first)
        {
            while (at < second.Length && second[at].Index < slot)
            {
                at++;
            }

            sum += at < second.Length && second[at].Index == slot ? value * second[at].Value : 0;
        }

        return sum;
    }

    private void LoadFactors()
    {
        _lower.Load(_record.Lower, _record, _size);
        _upper.Load(_record.Upper, _record, _size);
        _firstLowerSlot = _record.Lower.Count > 0 ? _record.Lower[0].Column : _size;
        _transformations.Reset(0);
        _retiredSlots.Clear();
        _addedEntries = _workOnAddedEntries = 0;
        _sweep.Resize(_size);
        Buffers.Reserve(ref _inversePivots, _size + MostUpdates);
        Buffers.Reserve(ref _positionOfSlot, _size + MostUpdates);
        Buffers.Reserve(ref _spike, _size + MostUpdates + 1);
        Buffers.Reserve(ref _inverseRow, _size + MostUpdates + 1);
        Buffers.Reserve(ref _slotOfPosition, _size);
        for (int slot = 0; slot < _size; slot++)
        {
            _inversePivots[slot] = 1 / _record.Pivots[slot];
            _positionOfSlot[slot] = _slotOfPosition[slot] = slot;
        }
    }

    private void SolveLower(ScatteredVector vector)
    {
        _sweep.Load(vector, _record.SlotOfRow);
        _sweep.Ascend(_lower.Columns, [], _firstLowerSlot);
        for (int update = 0; update < UpdateCount; update++)
        {
            double value = _sweep.Take(_retiredSlots[update]) - _sweep.Dot(_transformations[update]);
            if (value != 0)
            {
                _sweep.Set(_size + update, value);
            }
        }
    }

    private void SolveUpper(ScatteredVector destination)
    {
        var upper = new Substitution
        {
            Lines = _upper.Columns,
            FirstLine = _singletons.UnitColumnCount,
            InversePivots = _inversePivots,
            IndexOfSlot = _positionOfSlot,
        };
        _sweep.Descend(upper, destination);
    }

    private void SolveLowerTransposed(ScatteredVector destination)
    {
        for (int update = UpdateCount - 1; update >= 0; update--)
        {
            double value = _sweep.Take(_size + update);
            if (value != 0)
            {
                _sweep.Set(_retiredSlots[update], value);
                _sweep.Subtract(_transformations[update], value);
            }
        }

        var lower = new Substitution
        {
            Lines = _lower.Rows,
            FirstLine = _firstLowerSlot,
            IndexOfSlot = _record.RowOfSlot,
        };
        _sweep.Descend(lower, destination);
    }
}
