using System.Diagnostics;
using System.Runtime.InteropServices;
using Bilinear.Cli;

// Ctrl-C asks the command to finish with what it has.
using var interruption = new CancellationTokenSource();
var sinceFirstSignal = new Stopwatch();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Application.Run(args, Terminal.OfProcess(), interruption.Token);

// A later signal ends the process as usual, but not an echo of the first: a wrapper may pass one on twice.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = sinceFirstSignal.Elapsed < TimeSpan.FromSeconds(0.5);
    sinceFirstSignal.Start();
    interruption.Cancel();
}
