using System.CommandLine;

namespace Bilinear.Cli.Commands;

/// <summary>bilinear convert: writes a model in another format.</summary>
internal sealed class ConvertCommand : Command
{
    private readonly Argument<string> _input = SharedOptions.Model("IN");

    private readonly Argument<string> _output =
        SharedOptions.PathArgument("OUT", "The file to write, in the format that its extension names.");

    public ConvertCommand(Terminal terminal, CancellationToken interruption)
        : base("convert", "Write a model in another format.")
    {
        Add(_input);
        Add(_output);
        SetAction(parsed =>
        {
            Model model = ModelFile.Read(parsed.GetRequiredValue(_input), terminal.Warn, interruption);
            ModelFile.Write(model, parsed.GetRequiredValue(_output), terminal.Warn);
        });
    }
}
