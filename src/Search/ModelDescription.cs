using Bilinear.LinearAlgebra;
using Bilinear.Polynomials;
using Bilinear.Relaxations.Convexity;
using Bilinear.Search.Translation;
using Bilinear.Solvers;

namespace Bilinear.Search;

/// <summary>Works out what <see cref="Solver.Describe"/> reports.</summary>
internal static class ModelDescription
{
    public static ModelInfo Of(Model model)
    {
        var budget = Budget.Unlimited();
        QuadraticProgram program = ModelTranslator.Translate(model);
        Expression[] functions = [model.Objective, .. model.Constraints.Select(constraint => constraint.Body)];
        IEnumerable<Monomial> monomials = functions
            .SelectMany(function => function.Factored.Powers.ToArray().Select(power => power.Base).Append(function.Factored.Rest))
            .SelectMany(polynomial => polynomial.Terms.ToArray()).Select(term => term.Monomial);
        return new ModelInfo
        {
            Degree = functions.Max(function => function.Degree),
            LinearTerms = program.Rows.Take(model.Constraints.Count).Sum(row => row.Function.Linear.Length),
            Products = monomials.Where(monomial => monomial.Degree > 1).Distinct().Count(),
            HasConvexObjective = model.Objective.Degree <= 2 && ConvexityTest.FindShift(program.Objective.Products, budget) is not null,
            NonconvexConstraints = model.Constraints
                .Where((constraint, row) => constraint.Body.Degree > 2 || !ConvexityTest.IsConvex(program.Rows[row], budget))
                .Count(),
        };
    }
}
