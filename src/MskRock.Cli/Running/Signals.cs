using System.Diagnostics;
using System.Runtime.InteropServices;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>
/// Ends the process on any usual signal. The command is cancelled, and has a moment to end by itself. Only one that is keeping a
/// checkpoint is waited for, so no other code has to look for signals in order to stop.
/// </summary>
internal sealed class Signals : IDisposable
{
    public const int InterruptedStatus = 130;

    // SIGUSR1, SIGUSR2 and SIGXCPU, by which schedulers announce a time limit. On macOS, .NET has its own use for the first.
    private static readonly PosixSignal[] OfSchedulers = OperatingSystem.IsLinux() ? [(PosixSignal)10, (PosixSignal)12, (PosixSignal)24] : [];
    private static readonly PosixSignal[] Usual = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    // `timeout`, a closing terminal and an impatient hand all send a second signal that means no more than the first.
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(0.25), Echoes = TimeSpan.FromSeconds(5);
    private static volatile bool isKeepingWork;

    private readonly CancellationTokenSource cancellation = new();
    private readonly ManualResetEventSlim ended = new();
    private readonly Terminal terminal;
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignalAt;

    private Signals(Terminal terminal)
    {
        this.terminal = terminal;
        registrations = [.. Usual.Concat(OfSchedulers).Select(signal => PosixSignalRegistration.Create(signal, Receive))];
    }

    /// <summary>Runs the process's one command, and returns its status.</summary>
    public static int Guard(Terminal terminal, Func<CancellationToken, int> command)
    {
        using var signals = new Signals(terminal);
        int status = command(signals.cancellation.Token);
        signals.ended.Set();
        if (Volatile.Read(ref signals.firstSignalAt) == 0)
        {
            return status;
        }

        // The signal's thread ends the process now, unless this is a container's first process, which Ctrl-C cannot kill.
        Thread.Sleep(8 * Moment);
        return InterruptedStatus;
    }

    /// <summary>Does work that saves itself when it is cancelled, and that a signal must therefore wait for.</summary>
    public static T WaitingFor<T>(Func<T> work)
    {
        isKeepingWork = true;
        try
        {
            return work();
        }
        finally
        {
            isKeepingWork = false;
        }
    }

    // A signal that has just arrived may still use the other members, which hold nothing that outlives the process.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Receive(PosixSignalContext context)
    {
        long first = Interlocked.CompareExchange(ref firstSignalAt, Stopwatch.GetTimestamp(), 0);
        if (first != 0 && Stopwatch.GetElapsedTime(first) < Echoes)
        {
            context.Cancel = true;
            return;
        }

        // Either may be stuck, on a dead disk or behind a full pipe.
        _ = cancellation.CancelAsync();
        if (first != 0 || !AwaitCommand())
        {
            Task.Factory.StartNew(terminal.Abandon, TaskCreationOptions.LongRunning).Wait(2 * Moment);
        }

        // A shell leaves its loop only if the command died of Ctrl-C, which happens on return. It then reports the same status.
        if (context.Signal != PosixSignal.SIGINT || OperatingSystem.IsWindows())
        {
            Environment.Exit(InterruptedStatus);
        }
    }

    private bool AwaitCommand()
    {
        bool wasKeepingWork;
        do
        {
            wasKeepingWork = isKeepingWork;
        }
        while (!ended.Wait(Moment) && (wasKeepingWork || isKeepingWork));
        return ended.IsSet;
    }
}
