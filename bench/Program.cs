using Bilinear.Bench.Kernels;

return args switch
{
    ["kernels"] => KernelComparison.Run(),
    _ => Usage(),
};

static int Usage()
{
    Console.Error.WriteLine("""
        Usage: dotnet run -c Release --project bench -- COMMAND

          kernels    Time the dense kernels under Native AOT, beside OpenBLAS.
        """);
    return 2;
}
