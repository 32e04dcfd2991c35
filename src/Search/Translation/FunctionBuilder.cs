using System.Runtime.InteropServices;
using Bilinear.Relaxations.Lifting;
using Bilinear.Solvers;

namespace Bilinear.Search.Translation;

/// <summary>Collects terms, with repeats, and merges them into a <see cref="QuadraticFunction"/>.</summary>
internal sealed class FunctionBuilder
{
    private Dictionary<int, double> _linear = [];
    private Dictionary<Product, double> _products = [];
    private double _constant;

    public void AddConstant(double value) => _constant += value;

    public void Add(int variable, double coefficient) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_linear, variable, out _) += coefficient;

    public void Add(int one, int other, double coefficient) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_products, Product.Of(one, other), out _) += coefficient;

    public void Add(QuadraticFunction function, double weight)
    {
        AddConstant(weight * function.Constant);
        foreach ((int variable, double coefficient) in function.Linear)
        {
            Add(variable, weight * coefficient);
        }

        foreach ((int first, int second, double coefficient) in function.Products)
        {
            Add(first, second, weight * coefficient);
        }
    }

    /// <summary>Returns the sum so far and leaves the builder empty.</summary>
    public QuadraticFunction Build()
    {
        var function = new QuadraticFunction(
            [.. _linear.Where(term => term.Value != 0).Select(term => new LinearTerm(term.Key, term.Value))],
            [.. _products.Where(term => term.Value != 0)
                .Select(term => new ProductTerm(term.Key.First, term.Key.Second, term.Value))],
            _constant);

        // Clearing a dictionary costs its capacity, which one long function would make every later one pay.
        (_linear, _products, _constant) = ([], [], 0);
        return function;
    }
}
