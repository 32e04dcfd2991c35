using System.CommandLine;
using System.CommandLine.Invocation;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Bilinear.Cli;

/// <summary>Prints the version, and the vector instructions that this build uses on this CPU.</summary>
internal sealed class VersionAction(Terminal terminal) : SynchronousCommandLineAction
{
    public static string Version => typeof(VersionAction).Assembly.GetName().Version!.ToString(3);

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        string vectors = Vector.IsHardwareAccelerated ? $"{8 * Vector<byte>.Count}-bit vectors" : "no vectors";
        string fused = Fma.IsSupported || AdvSimd.Arm64.IsSupported ? "with" : "without";
        Architecture cpu = RuntimeInformation.ProcessArchitecture;
        terminal.Output.WriteLine($"bilinear {Version} ({cpu}, {vectors}, {fused} FMA)");
        return ExitCode.Success;
    }
}
