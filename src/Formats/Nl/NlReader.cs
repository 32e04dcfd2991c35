using Bilinear.Formats.Reading;

namespace Bilinear.Formats.Nl;

/// <summary>What an .nl file holds. The model's first variables and constraints are the file's, in its order.</summary>
internal sealed record NlProblem(NlHeader Header, Model Model, Solution? Start);

/// <summary>
/// Reads AMPL's .nl format, in text or binary: first all its segments, then the model that they state.
/// </summary>
internal sealed class NlReader
{
    private readonly Model _model = new();
    private readonly NlInput _input;
    private readonly NlHeader _header;
    private readonly NlNames _names;
    private readonly NlSegments _segments;
    private readonly Action<string> _warn;
    private readonly CancellationToken _cancellation;

    private NlReader(string path, Action<string>? warn, CancellationToken cancellation)
    {
        _input = new NlInput(path, FileBytes.Load(path, FormatLimits.FileBytes, cancellation), cancellation);
        _header = new NlHeader(_input);
        _names = new NlNames(path, _header, warn, cancellation);
        _segments = new NlSegments(_input, _header, _names);
        _warn = cause => warn?.Invoke($"{path}: {cause}");
        _cancellation = cancellation;
    }

    public static NlProblem Read(string path, Action<string>? warn, CancellationToken cancellation) =>
        new NlReader(path, warn, cancellation).ReadFile();

    private NlProblem ReadFile()
    {
        _segments.Read();
        AddVariables();
        var quotients = new Quotients(_model);
        var evaluator = new NlEvaluator(_model, quotients, _cancellation);
        _segments.DefinedVariables.ForEach(defined => evaluator.Define(defined.Index, defined.Linear, defined.Tree));
        for (int row = 0; row < _segments.FirstObjective + Math.Min(_header.Objectives, 1); row++)
        {
            NlTree tree = _segments.Trees[row];
            try
            {
                AddRow(row, tree, evaluator);
            }
            catch (ArgumentException fault)
            {
                throw _input.Error(tree.Position, $"{_names.Describe(row)}: {fault.Message}");
            }

            if (tree.Position > SourceText.UncancellableSize)
            {
                _cancellation.ThrowIfCancellationRequested();
            }
        }

        if (_header.Objectives > 1)
        {
            _warn($"there are {_header.Objectives} objectives; only the first is used");
        }

        quotients.AddRows();
        AddSets();
        return new NlProblem(_header, _model, Start(quotients));
    }

    private void AddVariables()
    {
        int lastInObjective = _segments.Trees.Where(row => row.Key >= _segments.FirstObjective)
            .SelectMany(row => row.Value.Nodes)
            .Where(node => node.Code == NlCode.Variable && node.Argument < _header.Variables)
            .Select(node => node.Argument).DefaultIfEmpty(-1).Max();
        for (int index = 0; index < _header.Variables; index++)
        {
            (double lower, double upper) = _segments.Bounds[index];
            (lower, upper) = _header.IsBinary(index) ? (Math.Max(lower, 0), Math.Min(upper, 1)) : (lower, upper);
            VariableKind kind =
                _header.IsInteger(index, lastInObjective) ? VariableKind.Integral : VariableKind.Continuous;
            _model.AddVariable(_names.Column(index), lower, upper, kind);
        }
    }

    private void AddRow(int row, NlTree tree, NlEvaluator evaluator)
    {
        (int, double)[] linear = _segments.LinearParts.GetValueOrDefault(row, []);
        if (row < _header.Constraints)
        {
            (double lower, double upper) = _segments.Sides[row];
            _model.AddConstraint(Constraint.Between(lower, evaluator.Row(linear, tree), upper), _names.Row(row));
        }
        else if (row < _segments.FirstObjective)
        {
            AddIndicator(tree.Nodes, evaluator, _names.Row(row));
        }
        else
        {
            _model.SetObjective(evaluator.Row(linear, tree), _segments.Sense);
        }
    }

    /// <summary>AMPL writes "z = 1 ==> a ≤ b" as an implication whose else part is the constant for true.</summary>
    private void AddIndicator(ReadOnlySpan<NlNode> nodes, NlEvaluator evaluator, string name)
    {
        if (nodes is not [
            { Code: NlCode.Implies },
            { Code: NlCode.Equal }, { Code: NlCode.Variable } binary, { Code: NlCode.Number, Value: 0 or 1 } value,
            { Code: NlCode.AtMost or NlCode.Equal or NlCode.AtLeast } relation, .. var operands]
            || binary.Argument >= _header.Variables
            || evaluator.Evaluate(operands) is not [var left, var right, { Model: null, Polynomial.Constant: not 0 }])
        {
            throw new ArgumentException(
                $"the operator '{NlOperators.Find(nodes[0].Code)?.Name}' is not supported here; "
                + "a logical constraint must have the form binary = 0 or 1 ==> constraint");
        }

        Constraint row = relation.Code switch
        {
            NlCode.AtMost => left <= right,
            NlCode.AtLeast => left >= right,
            _ => left == right,
        };
        _model.AddIndicator(_model.Variables[binary.Argument], value.Value == 1, row, name);
    }

    /// <summary>
    /// Variables with the same .sosno are a set, of type 2 if it is negative, in the order of their .ref.
    /// </summary>
    private void AddSets()
    {
        double[] numbers = Spread(_segments.Suffixes.GetValueOrDefault("sosno", []));
        double[] weights = Spread(_segments.Suffixes.GetValueOrDefault("ref", []));
        foreach (IGrouping<double, Variable> members in _model.Variables
            .Where(variable => numbers[variable.Index] != 0).GroupBy(variable => numbers[variable.Index]))
        {
            var set = new SetDraft(0, members.Key > 0 ? 1 : 2, null);
            foreach (Variable member in members)
            {
                set.TryAdd(member, weights[member.Index]);
            }

            set.AddTo(_model);
            if (set.IsAmbiguous)
            {
                _warn($"members of {_model.Sets[^1].Name} have the same .ref; they keep the order of the file");
            }
        }
    }

    private Solution? Start(Quotients quotients)
    {
        double[] point = Spread(_segments.Start);
        quotients.Complete(point);
        return _segments.Start is [] ? null : new Solution(_model, point);
    }

    /// <summary>A value for every variable. Those that the file leaves out are zero.</summary>
    private double[] Spread((int Index, double Value)[] pairs)
    {
        double[] values = new double[_model.Variables.Count];
        Array.ForEach(pairs, pair => values[pair.Index] = pair.Value);
        return values;
    }
}
