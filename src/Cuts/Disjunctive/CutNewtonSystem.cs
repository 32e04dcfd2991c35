using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Bilinear.LinearAlgebra;
using Bilinear.LinearAlgebra.Dense;
using Bilinear.LinearAlgebra.Ldl;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Bilinear.Cuts.Disjunctive;

/// <summary>Solves G'ΘG dz = g over the steps whose four terms sum to zero, with Θ = multipliers / slacks.</summary>
/// <remarks>
/// Apart from the long rows C, a product has a diagonal block h and is coupled only to its own factors, the constant and
/// the depth, by B. On steps that sum to zero, h has the inverse M = diag(1/h) - (1/h)(1/h)' / Σ(1/h). Eliminating the
/// products leaves the dense quasi-definite system [S - B'MB, C' - B'MC'; ., -(1/Θ + CMC')]. Its unknowns are three
/// moves for each variable and for the constant, which the fourth term takes up; the depth; and the long rows' multipliers.
/// </remarks>
internal sealed class CutNewtonSystem
{
    private const int Terms = CutProgram.TermCount, Moves = Terms - 1;

    /// <summary>A group's rows reach four indices besides its product: the two factors, the constant and the depth.</summary>
    private const int Slots = 4;

    private readonly CutProgram _program;
    private readonly CutFrame _frame;
    private readonly int _moveCount, _width;
    private readonly Lanes[] _inverses, _couplings, _sums;
    private readonly double[] _unknowns;
    private readonly DenseMatrix _scaled, _gram;
    private readonly DenseBlock _matrix;
    private readonly Pivots _pivots;

    public CutNewtonSystem(CutProgram program)
    {
        (_program, _frame) = (program, program.Frame);
        (_moveCount, _width) = (Moves * _frame.Depth + 1, _frame.FirstProduct + program.LongCount);
        (_inverses, _couplings) = (new Lanes[_frame.Products.Length], new Lanes[Slots * _frame.Products.Length]);
        (_sums, _unknowns) = (new Lanes[_moveCount * _width], new double[_moveCount + Terms * program.LongCount]);
        (_scaled, _gram) = (new(_frame.Products.Length, program.LongCount), new(program.LongCount, program.LongCount));
        _matrix = new DenseBlock(_unknowns.Length);
        _pivots = new Pivots([.. _unknowns.Select((_, k) => (sbyte)(k < _moveCount ? 1 : -1))]);
    }

    private static ReadOnlySpan<double> MoveTable => [1, 0, 0, -1, 0, 1, 0, -1, 0, 0, 1, -1];

    /// <summary>Returns false if the budget ran out.</summary>
    public bool Factor(Lanes[] slacks, Lanes[] multipliers, Budget budget)
    {
        Array.Clear(_sums);
        _matrix.Clear();
        foreach ((int index, RowGroup group) in _program.Shared.Groups.Index())
        {
            AddGroup(index, group, slacks, multipliers);
        }

        WriteMoveColumns();
        WriteLongRowColumns(slacks.AsSpan(^_program.LongCount), multipliers.AsSpan(^_program.LongCount));
        _pivots.Reset();
        budget.Spend(_frame.Length * (200L + _program.LongCount * (10 + _program.LongCount / 4)));
        return _matrix.Factor(_pivots, 0, budget);
    }

    /// <summary>Overwrites g with dz.</summary>
    public void Solve(Span<Lanes> vector)
    {
        Span<Lanes> products = vector[_frame.FirstProduct..];
        Span<Lanes> longRows = MemoryMarshal.Cast<double, Lanes>(_unknowns.AsSpan(_moveCount));
        longRows.Clear();
        for (int product = 0; product < products.Length; product++)
        {
            Lanes step = Invert(_inverses[product], products[product]);
            LaneKernels.AddScaled(-step, _program.OnProducts.Row(product), longRows);
            for (int slot = 0; slot < Slots; slot++)
            {
                vector[IndexAt(_frame.Products[product].First, _frame.Products[product].Second, slot)] -= _couplings[Slots * product + slot] * step;
            }
        }

        Reduce(vector, 0, _unknowns);
        _matrix.Solve(_pivots.Values, _unknowns);
        vector[.._frame.FirstProduct].Clear();
        for (int move = 0; move < _moveCount; move++)
        {
            vector[move / Moves] += _unknowns[move] * Basis(move);
        }

        for (int product = 0; product < products.Length; product++)
        {
            Lanes rest = products[product] - LaneKernels.Dot(_program.OnProducts.Row(product), longRows);
            for (int slot = 0; slot < Slots; slot++)
            {
                rest -= _couplings[Slots * product + slot] * vector[IndexAt(_frame.Products[product].First, _frame.Products[product].Second, slot)];
            }

            products[product] = Invert(_inverses[product], rest);
        }
    }

    /// <summary>M·v, given 1/h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Invert(Lanes inverse, Lanes v) =>
        inverse * (v - Vector256.Create(Vector256.Sum(inverse * v) / Vector256.Sum(inverse)));

    /// <summary>How an unknown moves the four terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Basis(int move) => move == _moveCount - 1
        ? Lanes.One
        : Vector256.Create(MoveTable[(Terms * (move % Moves))..]);

    private int IndexAt(int first, int second, int slot) => slot == 0 ? first : slot == 1 ? second : _frame.Constant + slot - 2;

    /// <summary>Adds a group's part of the rows of the moves, with the columns still in lanes, and none left of the diagonal.</summary>
    private void AddGroup(int product, RowGroup group, Lanes[] slacks, Lanes[] multipliers)
    {
        Span<Lanes> direct = stackalloc Lanes[Slots * Slots], coupling = stackalloc Lanes[Slots];
        Lanes curvature = default;
        for (int k = group.Start; k < group.End; k++)
        {
            ShortRow row = _program.Shared.Short[k];
            ReadOnlySpan<double> coefficients = [row.OnFirst, row.OnSecond, row.OnConstant, row.OnDepth];
            Lanes weight = multipliers[k] / slacks[k];
            curvature += row.OnProduct * row.OnProduct * weight;
            LaneKernels.AddScaled(row.OnProduct * weight, coefficients, coupling);
            for (int slot = 0; slot < Slots; slot++)
            {
                LaneKernels.AddScaled(coefficients[slot] * weight, coefficients[slot..], direct[((Slots + 1) * slot)..]);
            }
        }

        bool hasProduct = product < _inverses.Length;
        if (hasProduct)
        {
            _inverses[product] = Lanes.One / curvature;
            coupling.CopyTo(_couplings.AsSpan(Slots * product));
        }

        ReadOnlySpan<int> indices = [group.First, group.Second, _frame.Constant, _frame.Depth];
        for (int slot = 0; slot < Slots; slot++)
        {
            for (int move = Moves * indices[slot]; move < Math.Min(_moveCount, Moves * indices[slot] + Moves); move++)
            {
                Span<Lanes> sums = _sums.AsSpan(move * _width, _width);
                Lanes basis = Basis(move), response = hasProduct ? -Invert(_inverses[product], coupling[slot] * basis) : default;
                for (int other = slot; other < Slots; other++)
                {
                    sums[indices[other]] += direct[Slots * slot + other] * basis + coupling[other] * response;
                }

                LaneKernels.AddScaled(response, hasProduct ? _program.OnProducts.Row(product) : [], sums[_frame.FirstProduct..]);
            }
        }
    }

    /// <summary>Takes the lanes of the variables from one on, of the constant and of the depth to their moves.</summary>
    private void Reduce(ReadOnlySpan<Lanes> lanes, int firstIndex, Span<double> destination)
    {
        for (int index = firstIndex; index < _frame.Depth; index++)
        {
            Lanes moves = lanes[index] - Vector256.Create(lanes[index][Moves]);
            (destination[Moves * index], destination[Moves * index + 1], destination[Moves * index + 2]) = (moves[0], moves[1], moves[2]);
        }

        destination[_moveCount - 1] = Vector256.Sum(lanes[_frame.Depth]);
    }

    private void WriteMoveColumns()
    {
        for (int move = 0; move < _moveCount; move++)
        {
            Span<Lanes> sums = _sums.AsSpan(move * _width, _width);
            Reduce(sums, move / Moves, _matrix.Column(move));
            Span<Lanes> longRows = MemoryMarshal.Cast<double, Lanes>(_matrix.Column(move)[_moveCount..]);
            for (int row = 0; row < longRows.Length; row++)
            {
                longRows[row] = sums[_frame.FirstProduct + row] + _program.Leading(row)[move / Moves] * Basis(move);
            }
        }
    }

    /// <summary>M = Σ m_kl (e_k - e_l)(e_k - e_l)' over the pairs of terms, so CMC' takes six Gram matrices.</summary>
    private void WriteLongRowColumns(ReadOnlySpan<Lanes> slacks, ReadOnlySpan<Lanes> multipliers)
    {
        for (int k = 0; k < Terms; k++)
        {
            for (int l = 0; l < k; l++)
            {
                for (int product = 0; product < _inverses.Length; product++)
                {
                    Lanes inverse = _inverses[product];
                    VectorKernels.Scale(Math.Sqrt(inverse[k] * inverse[l] / Vector256.Sum(inverse)), _program.OnProducts.Row(product), _scaled.Row(product));
                }

                MatrixProduct.Gram(_scaled, _gram);
                Lanes difference = Lanes.Zero.WithElement(k, 1).WithElement(l, -1);
                for (int row = 0; row < _gram.RowCount; row++)
                {
                    LaneKernels.AddScaled(-difference, _gram.Row(row)[row..], LongRowColumn(row, k)[row..]);
                    LaneKernels.AddScaled(difference, _gram.Row(row)[row..], LongRowColumn(row, l)[row..]);
                }
            }

            for (int row = 0; row < slacks.Length; row++)
            {
                LongRowColumn(row, k)[row] -= Lanes.Zero.WithElement(k, slacks[row][k] / multipliers[row][k]);
            }
        }
    }

    private Span<Lanes> LongRowColumn(int row, int term) =>
        MemoryMarshal.Cast<double, Lanes>(_matrix.Column(_moveCount + Terms * row + term)[_moveCount..]);
}
