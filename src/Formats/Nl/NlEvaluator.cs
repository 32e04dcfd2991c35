using Bilinear.Polynomials;

namespace Bilinear.Formats.Nl;

/// <summary>Turns the nodes of .nl expressions into polynomials, with a stack in place of recursion.</summary>
/// <remarks>What cannot be turned throws <see cref="ArgumentException"/>, to which the reader adds the row.</remarks>
internal sealed class NlEvaluator(Model model, Quotients quotients, CancellationToken cancellation)
{
    private readonly int _variableCount = model.Variables.Count;
    private readonly Dictionary<int, (Expression? Value, string? Fault)> _defined = [];
    private readonly PolynomialBuilder _linear = new();
    private double _terms;

    /// <summary>Notes a defined variable. A fault in it is kept for the row that uses it, if one does.</summary>
    public void Define(int index, (int Index, double Value)[] linear, NlTree tree)
    {
        try
        {
            Expression value = Expression.Sum(
                linear.Select(term => term.Value * Variable(term.Index)).Append(Evaluate(tree.Nodes)[0]));
            Spend(SizeOf(value));
            _defined[index] = (new Expression(value.Model, value.Factored), null);
        }
        catch (ArgumentException fault)
        {
            _defined[index] = (null, fault.Message);
        }
    }

    /// <summary>The sum of a row's linear and nonlinear parts.</summary>
    public Expression Row((int Index, double Value)[] linear, NlTree tree)
    {
        foreach ((int variable, double coefficient) in linear)
        {
            _linear.Add(new Monomial(variable), coefficient);
        }

        var sum = new Expression(model, _linear.Build());
        return tree.Nodes is [{ Code: NlCode.Number, Value: 0 }] ? sum : sum + Evaluate(tree.Nodes)[0];
    }

    /// <summary>The values of whole expressions that follow one another.</summary>
    public Expression[] Evaluate(ReadOnlySpan<NlNode> nodes)
    {
        var stack = new Stack<Expression>();
        for (int k = nodes.Length - 1; k >= 0; k--)
        {
            NlNode node = nodes[k];
            stack.Push(node.Code switch
            {
                NlCode.Number => node.Value,
                NlCode.Variable => Variable(node.Argument),
                NlCode.Plus => stack.Pop() + stack.Pop(),
                NlCode.Minus => stack.Pop() - stack.Pop(),
                NlCode.Negate => -stack.Pop(),
                NlCode.Sum => Expression.Sum(Enumerable.Range(0, node.Argument).Select(_ => stack.Pop())),
                NlCode.Times => Multiply(stack.Pop(), stack.Pop()),
                NlCode.Divide => Divide(stack.Pop(), stack.Pop()),
                NlCode.Power => Raise(stack.Pop(), stack.Pop()),
                _ => throw new ArgumentException(
                    $"the operator '{NlOperators.Find(node.Code)?.Name}' is not polynomial"),
            });
        }

        return [.. stack];
    }

    private static double? AsNumber(Expression value) => value.Model is null ? value.Polynomial.Constant : null;

    private static double SizeOf(Expression value) => value.Factored.Rest.Terms.Length + value.Factored.Powers.Length;

    private static double ExpandedSizeOf(Expression value) => value.Factored.Powers.IsEmpty
        ? SizeOf(value)
        : SizeOf(value) + value.Factored.Powers.ToArray().Sum(power => power.ExpansionSize);

    private Expression Variable(int index)
    {
        if (index < _variableCount)
        {
            return model.Variables[index];
        }

        (Expression? value, string? fault) = _defined.GetValueOrDefault(index);
        Spend(SizeOf(value ?? throw new ArgumentException(fault ?? $"the variable v{index} is not defined")));
        return value;
    }

    private Expression Multiply(Expression left, Expression right)
    {
        switch (AsNumber(left), AsNumber(right))
        {
            case (double one, double other):
                return one * other;
            case (double factor, null):
                return factor * right;
            case (null, double factor):
                return factor * left;
            default:
                Spend(ExpandedSizeOf(left) + ExpandedSizeOf(right));
                Spend((double)left.Polynomial.Terms.Length * right.Polynomial.Terms.Length);
                return left * right;
        }
    }

    private Expression Divide(Expression dividend, Expression divisor)
    {
        if (AsNumber(divisor) is double number)
        {
            return Multiply(dividend, 1 / (number != 0 ? number : throw new ArgumentException("division by zero")));
        }

        Spend(ExpandedSizeOf(dividend) + ExpandedSizeOf(divisor));
        return quotients.Divide(dividend, divisor);
    }

    private Expression Raise(Expression value, Expression exponent)
    {
        double power = AsNumber(exponent) ?? throw new ArgumentException("a variable exponent is not polynomial");
        if (AsNumber(value) is double number)
        {
            return Math.Pow(number, power);
        }

        if (!double.IsInteger(power) || Math.Abs(power) > Polynomial.MaximumDegree)
        {
            string fault =
                double.IsInteger(power) ? $"is above the limit of {Polynomial.MaximumDegree}" : "is not polynomial";
            throw new ArgumentException(FormattableString.Invariant($"the power ^{power} {fault}"));
        }

        Spend(ExpandedSizeOf(value));
        Expression raised = value.Pow((int)Math.Abs(power));
        Spend(SizeOf(raised));
        return power < 0 ? Divide(1, raised) : raised;
    }

    /// <summary>
    /// A short file can ask for a huge expansion, so the terms that are made count against the limit.
    /// </summary>
    private void Spend(double terms)
    {
        _terms += terms;
        if (_terms > FormatLimits.Terms.Most)
        {
            throw new ArgumentException($"multiplied out, {FormatLimits.Terms.Complaint}");
        }

        if (_terms > Reading.SourceText.UncancellableSize)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }
}
