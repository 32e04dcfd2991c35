using System.CommandLine;
using Bilinear.Cli.Output;

namespace Bilinear.Cli.Commands;

/// <summary>bilinear info: the size and structure of a model.</summary>
internal sealed class InfoCommand : Command
{
    private readonly Argument<string> _model = SharedOptions.Model();
    private readonly Option<bool> _json = SharedOptions.Json();

    public InfoCommand(Terminal terminal, CancellationToken interruption)
        : base("info", "Show the size and structure of a model without solving it.")
    {
        Add(_model);
        Add(_json);
        SetAction(parsed =>
        {
            Model model = ModelFile.Read(parsed.GetRequiredValue(_model), terminal.Warn, interruption);
            var report = new InfoReport(model, Solver.Describe(model));
            report.Print(terminal, parsed.GetValue(_json));
        });
    }
}
