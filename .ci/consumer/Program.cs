// A user's program, built against the package. It has a process to itself, so it can also watch the heap.
using Bilinear;

const int Solves = 10_000;

SolveResult pooling = Solver.Solve(ModelFile.Read(args[0]));
Console.WriteLine($"{pooling.Status}: {pooling.Objective}");

long before = HeapAfter(100), after = HeapAfter(Solves);
Console.WriteLine($"The heap holds {before} bytes, and {after} after {Solves} more solves.");

// A leak of the smallest object in each solve would add 24 bytes a time.
return pooling.Status == SolveStatus.Optimal && after - before < Solves ? 0 : 1;

static long HeapAfter(int solves)
{
    for (int k = 0; k < solves; k++)
    {
        var model = new Model();
        Variable x = model.AddVariable($"x{k}", 0, 3), y = model.AddInteger("y", 0, 3);
        model.AddConstraint(x + 2 * y <= 4 + k % 5);
        model.Maximize(x + 1.5 * x * y);
        if (Solver.Solve(model).Status != SolveStatus.Optimal)
        {
            throw new InvalidOperationException($"Model {k} was not solved.");
        }
    }

    return GC.GetTotalMemory(forceFullCollection: true);
}
