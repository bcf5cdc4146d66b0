using System.Runtime.InteropServices;
using MskRock.Cli.Commands;
using MskRock.Cli.Messages;

using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return Tool.Run(args, new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected), interruption.Token);

// The first signal lets the run write its checkpoint, and a second ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
