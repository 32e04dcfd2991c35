using System.Globalization;

namespace Bilinear.Bench.FampaLee;

/// <summary>Repeats Fampa and Lee's experiments, and prints each figure with the published one in brackets.</summary>
internal static class FampaLeeCommand
{
    private const string Usage = """
        Usage: dotnet run -c Release --project bench -- fampa-lee [PART...] [OPTION VALUE...]

          gaps       Tables 1 and 2, and Figures 1 and 2 as SVG.
          single     Table 4, and the comparison of section 3.1.
          long       Table 3.
          peer       Time B.Mc and one cut, and write both as MPS files. It runs only if it is named.

          --folder DIR       Read files such as bil020-04-d050-r025.lp.gz, in place of generating the problems.
          --only TEXT,...    Use the problems whose names hold one of these.
          --out DIR          Where files are written. [default: the current folder]
          --seconds S        The time limit of each run of Table 3. [default: 60]
          --margin POINTS    End such a run once it is this far past the published share. [default: 100]
        """;

    public static int Run(string[] arguments)
    {
        string[] parts = [.. arguments.TakeWhile(argument => argument is "gaps" or "single" or "long" or "peer")];
        Dictionary<string, string?> options = new()
        {
            ["--folder"] = null,
            ["--only"] = "",
            ["--out"] = ".",
            ["--seconds"] = "60",
            ["--margin"] = "100",
        };
        foreach (string[] pair in arguments[parts.Length..].Chunk(2))
        {
            if (pair.Length < 2 || !options.ContainsKey(pair[0]))
            {
                return Refuse(Usage);
            }

            options[pair[0]] = pair[1];
        }

        (double seconds, double margin) = (Number(options["--seconds"]), Number(options["--margin"]));
        Instance[] instances = [.. Instance.All(options["--folder"])
            .Where(instance => options["--only"]!.Split(',').Any(instance.Name.Contains))];
        if (!(seconds is > 0 and < 1e9 && margin >= 0) || instances.Length == 0)
        {
            return Refuse("--seconds must be positive, --margin zero or more, and --only must match some problem.");
        }

        try
        {
            string output = Directory.CreateDirectory(options["--out"]!).FullName;
            foreach (string part in parts is [] ? ["gaps", "single", "long"] : parts)
            {
                Action run = part switch
                {
                    "gaps" => () => GapTables.Run(instances, output),
                    "single" => () => SingleCutTables.Run(instances),
                    "long" => () => LongRunTable.Run(instances, TimeSpan.FromSeconds(seconds), margin),
                    _ => () => PeerPrograms.Run(instances, output),
                };
                run();
            }

            return 0;
        }
        catch (Exception fault) when (fault is ModelFileException or IOException)
        {
            return Refuse(fault.Message);
        }
    }

    private static double Number(string? text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return 2;
    }
}
