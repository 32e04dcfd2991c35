using Bilinear.Bench.FampaLee;
using Bilinear.Bench.Kernels;

return args switch
{
    ["kernels"] => KernelComparison.Run(),
    ["fampa-lee", .. string[] rest] => FampaLeeCommand.Run(rest),
    _ => Usage(),
};

static int Usage()
{
    Console.Error.WriteLine("""
        Usage: dotnet run -c Release --project bench -- COMMAND

          kernels    Time the dense kernels under Native AOT, beside OpenBLAS.
          fampa-lee  Repeat the experiments of Fampa and Lee. --help lists its parts.
        """);
    return 2;
}
