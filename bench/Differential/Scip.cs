using System.Runtime.InteropServices;

namespace Bilinear.Bench.Differential;

/// <summary>What another solver claims of a minimisation: a bound, +∞ if infeasible, and perhaps a point.</summary>
internal sealed record Claim(double Bound, Solution? Point, bool IsProved);

/// <summary>Calls SCIP's shared library on a model, through a temporary LP file.</summary>
internal sealed class Scip(string libraryPath)
{
    /// <summary>SCIP writes its infinity as 1e20.</summary>
    private const double Infinite = 1e19;

    private const double Seconds = 0.25;

    private readonly nint _library = NativeLibrary.Load(libraryPath);

    private delegate int Create(out nint scip);

    private delegate int Act(nint scip);

    private delegate void SetFlag(nint scip, int value);

    private delegate int SetReal(nint scip, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, double value);

    private delegate nint Named(nint scip, [MarshalAs(UnmanagedType.LPUTF8Str)] string name, nint unused = 0);

    private delegate double GetReal(nint scip, nint solution = 0, nint variable = 0);

    private delegate nint GetPointer(nint scip);

    private delegate int Free(ref nint scip);

    public Claim Solve(Model model)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.lp");
        ModelFile.Write(model, path);
        Call<Create>("SCIPcreate")(out nint scip);
        Call<Act>("SCIPincludeDefaultPlugins")(scip);
        Call<SetFlag>("SCIPsetMessagehdlrQuiet")(scip, 1);
        Call<SetReal>("SCIPsetRealParam")(scip, "limits/time", Seconds);
        Call<SetReal>("SCIPsetRealParam")(scip, "limits/gap", 1e-4);
        Call<SetReal>("SCIPsetRealParam")(scip, "limits/absgap", 1e-6);
        bool hasRun = (int)Call<Named>("SCIPreadProb")(scip, path) == 1 && Call<Act>("SCIPsolve")(scip) == 1;
        Claim claim = hasRun ? ReadClaim(scip, model) : new Claim(double.NegativeInfinity, null, false);
        Call<Free>("SCIPfree")(ref scip);
        File.Delete(path);
        return claim;
    }

    private Claim ReadClaim(nint scip, Model model)
    {
        nint best = Call<GetPointer>("SCIPgetBestSol")(scip);
        double bound = Call<GetReal>("SCIPgetDualbound")(scip);
        double ValueOf(Variable variable) =>
            Call<Named>("SCIPfindVar")(scip, variable.Name) is not 0 and var found
                ? Call<GetReal>("SCIPgetSolVal")(scip, best, found)
                : 0;
        Solution? point = best == 0 ? null : new Solution(model, model.Variables.Select(ValueOf));
        bool isProved = bound >= Infinite || point?.Objective - bound <= 2e-4 * (0.01 + Math.Abs(bound));
        return new Claim(Math.Abs(bound) < Infinite ? bound : bound * double.PositiveInfinity, point, isProved);
    }

    private T Call<T>(string name)
        where T : Delegate => Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(_library, name));
}
