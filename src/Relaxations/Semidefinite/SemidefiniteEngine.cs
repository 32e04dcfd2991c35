using Bilinear.LinearAlgebra;
using Bilinear.LinearAlgebra.Dense;
using Bilinear.Solvers;
using Bilinear.Solvers.Semidefinite;

namespace Bilinear.Relaxations.Semidefinite;

/// <summary>Bounds a finite box by the semidefinite relaxation, with triangle and product rows added as needed.</summary>
internal sealed class SemidefiniteEngine : IEngine
{
    private static int StepsPerRound => (int)Tune.Get("STEPS", 10);
    private static double NewRowsPerVariable => Tune.Get("NEWROWS", 5);
    private static double LeastViolation => Tune.Get("VIOL", 1e-3);
    private static bool Trace => Tune.Get("TRACE", 0) > 0;
    private static int ErrorRule => (int)Tune.Get("ERULE", 0);

    private readonly QuadraticProgram _program;
    private readonly UnitCube _cube;
    private readonly MatrixFunction _function;
    private readonly SemidefiniteProgram _relaxation;
    private readonly SplittingMethod _method;
    private readonly DualCertificate _certificate;
    private readonly TriangleRows _triangles;
    private readonly ProductRows _products;
    private readonly MostViolated _violated = new();
    private readonly StoppingRule _stopping = new();
    private readonly double[] _moments;
    private readonly double[] _dual;
    private readonly double[] _point;
    private int _permanentRows;
    private bool _hasFailed;

    /// <param name="program">A program whose ranges are all finite.</param>
    /// <param name="conditions">Further rows, which need hold only at the points that the caller wants bounded.</param>
    public SemidefiniteEngine(QuadraticProgram program, IEnumerable<ConditionalRow> conditions)
    {
        int order = program.VariableCount + 1;
        (_program, _cube, _function) = (program, new UnitCube(program), new MatrixFunction(order));
        _relaxation = new SemidefiniteProgram(order);
        (_method, _certificate) = (new SplittingMethod(_relaxation), new DualCertificate(_relaxation));
        _triangles = new TriangleRows(_cube, _relaxation.Rows, _function);
        _products = new ProductRows(program, conditions, _cube, _relaxation, _function);
        (_moments, _dual) = (new double[PackedLayout.LengthOf(order)], new double[PackedLayout.LengthOf(order)]);
        _point = new double[program.VariableCount];
    }

    public bool HasCheapProbes => false;

    public ReadOnlySpan<double> Point => _hasFailed ? [] : _point;

    public ReadOnlySpan<double> Ray => [];

    private Span<double> Moments => _moments.AsSpan(0, _relaxation.Layout.Length);

    private Span<double> Dual => _dual.AsSpan(0, _relaxation.Layout.Length);

    public double Bound(Box box, BoundRequest request, Budget budget)
    {
        Load(box, request.Start as SemidefiniteStart, budget);
        double bound = double.NegativeInfinity, cutoff = Math.Min(request.Cutoff, _relaxation.Ceiling);
        _stopping.Reset(request);
        while (TakeSteps(budget))
        {
            double latest = _certificate.Prove(_method.CornerCost, budget);
            bound = Math.Max(bound, latest);
            if (Trace)
            {
                Console.Error.WriteLine($"  n {_cube.Order} rows {_relaxation.Rows.Count} rank {_method.Factor.RowCount} res {_method.Residual:g3} ten {_method.Tension:g3} est {_method.Estimate - cutoff:g5} bound {latest - cutoff:g5} t {budget.Elapsed.TotalSeconds:f3} w {budget.Work / 1e9:f3}");
            }

            if (bound >= cutoff || _stopping.IsDone(bound, _method.Estimate))
            {
                break;
            }

            Separate(budget);
            _method.Rebalance();
        }

        for (int variable = 0; variable < _point.Length; variable++)
        {
            _point[variable] = _cube.ValueAt(variable, Moments[PackedLayout.LengthOf(_cube.IndexOf(variable))]);
        }

        return bound >= _relaxation.Ceiling ? double.PositiveInfinity : bound;
    }

    public void AddErrors(Box box, Span<double> destination)
    {
        _method.GetDual(Dual);
        for (int i = 1; i < _cube.Order; i++)
        {
            double mean = Moments[PackedLayout.Offset(i, 0)], variance = Moments[PackedLayout.Offset(i, i)] - mean * mean;
            double sum = 0, weight = _relaxation.Layout.Weights[i];
            for (int j = 1; j < _cube.Order; j++)
            {
                int offset = PackedLayout.Offset(i, j);
                double covariance = Moments[offset] - mean * Moments[PackedLayout.Offset(j, 0)];
                double cost = _relaxation.Cost[offset] * _relaxation.Layout.Scales[offset];
                sum += ErrorRule switch { 1 => Math.Abs(cost * covariance), 2 => -cost * covariance, 3 => covariance * covariance, _ => 0 };
            }

            destination[_cube.VariableAt(i)] += Math.Max(0, ErrorRule switch { 0 => variance * weight * weight, 4 => variance * Dual[PackedLayout.Offset(i, i)], 5 => (1 - Math.Abs(mean)) * Dual[PackedLayout.Offset(i, i)], _ => sum });
        }
    }

    // A random combination of Y's factors has Y as its second moments. Its signs are Goemans and Williamson's rounding.
    public bool TrySample(Random random, Span<double> destination)
    {
        Span<double> sample = Dual[.._cube.Order];
        sample.Clear();
        for (int k = 0; k < _method.Factor.RowCount; k++)
        {
            VectorKernels.AddScaled(random.NextDouble() - random.NextDouble(), _method.Factor.Row(k), sample);
        }

        for (int variable = 0; variable < destination.Length; variable++)
        {
            int index = _cube.IndexOf(variable);
            double t = sample[index] / _relaxation.Layout.Weights[index] / (sample[0] / _relaxation.Layout.Weights[0]);
            destination[variable] = _cube.Box[variable].Clamp(_cube.ValueAt(variable, t));
        }

        return _method.Factor.RowCount > 1 && sample[0] != 0;
    }

    public IWarmStart SaveWarmStart()
    {
        MatrixRows rows = _relaxation.Rows;
        _method.GetDual(Dual);
        (float[] moments, float[] dual) = (new float[Moments.Length], new float[Moments.Length]);
        System.Numerics.Tensors.TensorPrimitives.ConvertSaturating<double, float>(Moments, moments);
        System.Numerics.Tensors.TensorPrimitives.ConvertSaturating<double, float>(Dual, dual);
        return new SemidefiniteStart(_cube.Box.Clone(), moments, dual, [.. Enumerable.Range(0, rows.Count)
            .Where(row => rows.Multiplier(row) != 0)
            .Select(row => (rows.Key(row), rows.Multiplier(row)))]) { Tension = _method.Tension };
    }

    public bool Shrink(Box box, double objectiveLimit, Budget budget)
    {
        bool isEnclosed = !_hasFailed && _certificate.Enclose(objectiveLimit, budget);
        for (int index = 1; index < _cube.Order && isEnclosed; index++)
        {
            (double centre, double radius) = _certificate.Range(index);
            int variable = _cube.VariableAt(index);
            if (radius - Math.Abs(centre) < 1)
            {
                box.Narrow(variable, _cube.RangeAt(variable, new Interval(-radius, radius) + centre), _program.IsInteger[variable]);
            }
        }

        return true;
    }

    private void Load(Box box, SemidefiniteStart? start, Budget budget)
    {
        _cube.Reset(box);
        _cube.Restate(_program.Objective, 1, 0, _function);
        _relaxation.Reset(_cube.Order, _function);
        _products.Load();
        _permanentRows = _relaxation.Rows.Count;
        if (start is null)
        {
            Moments.Clear();
            Dual.Clear();
            for (int index = 0; index < _cube.Order; index++)
            {
                Moments[PackedLayout.Offset(index, index)] = 1;
            }
        }
        else
        {
            start.RestoreRows(_cube, _triangles, _products);
            start.RestoreMatrices(_cube, Moments, Dual);
        }

        _method.Start(Moments, Dual, start?.Tension ?? 0.5);
        budget.Spend(20L * (_program.Objective.TermCount + Moments.Length + _relaxation.Rows.EntryCount));
    }

    private bool TakeSteps(Budget budget)
    {
        _hasFailed = false;
        for (int step = 0; step < StepsPerRound && !_hasFailed; step++)
        {
            _hasFailed = budget.IsExhausted || !_method.Step(budget);
        }

        _method.GetMoments(Moments);
        return !_hasFailed;
    }

    private void Separate(Budget budget)
    {
        _relaxation.Rows.RemoveIdle(_permanentRows);
        _violated.Reset((int)(NewRowsPerVariable * _cube.Order), LeastViolation);
        _triangles.Separate(Moments, _violated, budget);
        foreach ((RowKey key, _) in _violated)
        {
            _triangles.Add(key.First, key.Second, key.Third, 0);
        }

        _violated.Reset((int)(Tune.Get("NEWPROD", 2) * _cube.Order), LeastViolation);
        _products.Separate(Moments, _violated, budget);
        foreach ((RowKey key, _) in _violated)
        {
            _products.Add(key, 0);
        }
    }
}
