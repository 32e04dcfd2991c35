namespace Bilinear.Examples;

/// <summary>Builds a small nonconvex model, solves it, and then shows what a relaxation alone can prove.</summary>
internal static class FirstModel
{
    public static int Run()
    {
        var model = new Model();
        Variable x = model.AddVariable("x", lower: 0, upper: 3);
        Variable y = model.AddVariable("y", lower: 0, upper: 3);
        model.AddConstraint(x + 2 * y <= 4);
        model.Maximize(x + 1.5 * x * y);

        SolveResult result = Solver.Solve(model, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10) });
        Console.WriteLine(
            $"{result.Status}: {result.Objective:0.####} at x = {result[x]:0.####}, y = {result[y]:0.####}");

        BoundResult bound = Solver.Bound(model, new BoundOptions { Cuts = ["extdisj"], MaxCuts = 3 });
        Console.WriteLine(
            $"McCormick's bound is {bound.InitialBound:0.####}. These cuts lower it to {bound.Bound:0.####}:");
        foreach (Constraint cut in bound.Cuts)
        {
            Console.WriteLine($"  {cut}");
        }

        return 0;
    }
}
