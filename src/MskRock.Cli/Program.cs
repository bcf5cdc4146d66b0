using MskRock.Cli.Commands;
using MskRock.Cli.Messages;
using MskRock.Cli.Running;

var terminal = new Terminal(Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected)
{
    OutputBytes = Console.OpenStandardOutput(),
    ShowsOutput = !Console.IsOutputRedirected,
};
return Signals.Guard(terminal, cancellation => Tool.Run(args, terminal, cancellation));
