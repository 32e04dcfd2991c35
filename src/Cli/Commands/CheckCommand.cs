using System.CommandLine;
using Bilinear.Cli.Output;

namespace Bilinear.Cli.Commands;

/// <summary>bilinear check: whether a point satisfies a model, and its objective.</summary>
internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _model = SharedOptions.Model();
    private readonly Option<bool> _json = SharedOptions.Json();

    private readonly Argument<string> _solution =
        SharedOptions.PathArgument("SOLUTION", "A file with a name and a value on each line, as --solution writes.");

    public CheckCommand(Terminal terminal, CancellationToken interruption)
        : base("check", "Check a point against a model, and list what it violates.")
    {
        Add(_model);
        Add(_solution);
        Add(_json);
        SetAction(parsed =>
        {
            Model model = ModelFile.Read(parsed.GetRequiredValue(_model), terminal.Warn, interruption);
            Solution solution = SolutionFile.Read(model, parsed.GetRequiredValue(_solution), terminal.Warn);
            new CheckReport(solution).Print(terminal, parsed.GetValue(_json));
        });
    }
}
