namespace Bilinear.Bench.LiftedCuts;

/// <summary>What the command line asks for.</summary>
internal sealed record Settings(string Folder)
{
    public string Tables { get; init; } = "1234";

    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(30);

    public int[] Dimensions { get; init; } = [];

    public string[] Peer { get; init; } = [];

    public bool Takes(int dimension) => Dimensions.Length == 0 || Dimensions.Contains(dimension);
}

/// <summary>Repeats the experiments of Bienstock and Michalka, on instances drawn by their recipes.</summary>
internal static class LiftedCutsCommand
{
    private const string Usage = """
        Usage: dotnet run -c Release --project bench -- lifted-cuts [OPTIONS]

          --tables 1234     The tables to print; all by default.
          --seconds S       The time limit of each run; 30 by default.
          --dimensions D,D  Only the rows with these dimensions.
          --peer COMMAND    Tables 1 and 2 also run COMMAND FILE SECONDS, for 100 times as long as the cuts took.
                            It prints a JSON object with "bound" and "seconds".
        """;

    public static int Run(string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("lifted-cuts");
        try
        {
            Settings? settings = arguments.Chunk(2).Aggregate((Settings?)new Settings(folder.FullName), Apply);
            if (settings is null)
            {
                Console.Error.WriteLine(Usage);
                return 2;
            }

            foreach (char table in settings.Tables)
            {
                Print(table - '0', settings);
            }

            return 0;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Settings? Apply(Settings? settings, string[] option) => settings is null ? null : option switch
    {
        ["--tables", var tables] when tables.All("1234".Contains) => settings with { Tables = tables },
        ["--seconds", var text] when double.TryParse(text, out double seconds) && seconds is > 0 and < 1e6 =>
            settings with { TimeLimit = TimeSpan.FromSeconds(seconds) },
        ["--dimensions", var list] when list.Split(',').All(text => int.TryParse(text, out _)) =>
            settings with { Dimensions = Array.ConvertAll(list.Split(','), int.Parse) },
        ["--peer", var command] => settings with { Peer = command.Split(' ', StringSplitOptions.RemoveEmptyEntries) },
        _ => null,
    };

    private static void Print(int table, Settings settings)
    {
        switch (table)
        {
            case 3:
                PolyhedronTables.PrintTable3(settings);
                break;
            case 4:
                PolyhedronTables.PrintTable4(settings);
                break;
            default:
                CardinalityTables.Print(table, settings);
                break;
        }
    }
}
