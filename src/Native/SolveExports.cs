using System.Runtime.InteropServices;

namespace Bilinear.Native;

/// <summary>The functions of bilinear.h that solve a problem and give its results.</summary>
internal static class SolveExports
{
    [UnmanagedCallersOnly(EntryPoint = "bilinear_set_option")]
    public static int SetOption(nint handle, nint name, double value) =>
        Boundary.Call(handle, (name, value), -1, static (problem, given) =>
        {
            problem.Limits = problem.Limits.With(Boundary.Text(given.name, "name"), given.value);
            return 0;
        });

    [UnmanagedCallersOnly(EntryPoint = "bilinear_set_callback")]
    public static int SetCallback(nint handle, nint function, nint data) =>
        Boundary.Call(handle, (function, data), -1, static (problem, callback) =>
        {
            problem.Callback = callback;
            return 0;
        });

    /// <summary>The header's statuses have the values of <see cref="SolveStatus"/>.</summary>
    [UnmanagedCallersOnly(EntryPoint = "bilinear_solve")]
    public static int Solve(nint handle) => Boundary.Call(handle, 0, -1, static (problem, _) =>
    {
        SolveResult result = problem.Solve();
        if (result.Reason is { } reason)
        {
            Boundary.SetError(reason);
        }

        return (int)result.Status;
    });

    [UnmanagedCallersOnly(EntryPoint = "bilinear_cancel")]
    public static int Cancel(nint handle) => Boundary.Call(handle, 0, -1, static (problem, _) =>
    {
        problem.Cancel();
        return 0;
    });

    [UnmanagedCallersOnly(EntryPoint = "bilinear_objective")]
    public static double Objective(nint handle) =>
        Boundary.Call(handle, 0, double.NaN, static (problem, _) => problem.Solution.Objective);

    [UnmanagedCallersOnly(EntryPoint = "bilinear_bound")]
    public static double Bound(nint handle) => Boundary.Call(handle, 0, double.NaN, static (problem, _) =>
        problem.Latest?.Bound ?? throw new InvalidOperationException("No finite bound is proved."));

    [UnmanagedCallersOnly(EntryPoint = "bilinear_nodes")]
    public static long Nodes(nint handle) =>
        Boundary.Call(handle, 0, -1L, static (problem, _) => problem.Latest?.Nodes ?? 0);

    [UnmanagedCallersOnly(EntryPoint = "bilinear_values")]
    public static int Values(nint handle, nint values, int capacity) =>
        Boundary.Call(handle, (values, capacity), -1, static (problem, given) =>
        {
            (Solution solution, IReadOnlyList<Variable> variables) = (problem.Solution, problem.Model.Variables);
            if (given.capacity < variables.Count)
            {
                throw new ArgumentException($"There are {variables.Count} values, and room for {given.capacity}.");
            }

            Span<double> destination = Boundary.Array<double>(given.values, variables.Count);
            foreach (Variable variable in variables)
            {
                destination[variable.Index] = solution[variable];
            }

            return 0;
        });
}
