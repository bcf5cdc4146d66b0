using System.Diagnostics;
using System.Runtime;

namespace MskRock.Corpus.Checks;

/// <summary>Times a solve, and cancels it at a limit. Time spent in the JIT, or waiting for a busy machine, does not count.</summary>
internal sealed class SolveClock : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly TimeSpan processorAtStart = Environment.CpuUsage.TotalTime;
    private readonly TimeSpan jitAtStart = JitInfo.GetCompilationTime();
    private readonly CancellationTokenSource cancellation = new();
    private readonly Timer timer;

    public SolveClock(TimeSpan limit) => timer = new Timer(_ => CancelAfter(limit), null, PollInterval, PollInterval);

    public CancellationToken Token => cancellation.Token;

    public TimeSpan Elapsed
    {
        get
        {
            TimeSpan wall = Stopwatch.GetElapsedTime(start);
            double running = Math.Min(1, (Environment.CpuUsage.TotalTime - processorAtStart) / wall);
            return (wall - (JitInfo.GetCompilationTime() - jitAtStart)) * running;
        }
    }

    public void Dispose()
    {
        // This waits for a callback under way, which may still cancel.
        timer.DisposeAsync().AsTask().Wait();
        cancellation.Dispose();
    }

    private void CancelAfter(TimeSpan limit)
    {
        if (Elapsed > limit)
        {
            cancellation.Cancel();
        }
    }
}
