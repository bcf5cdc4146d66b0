using System.Runtime.ExceptionServices;

namespace MskRock.Ensembles;

/// <summary>
/// Spreads an ensemble over threads. Paths are summed in chunks whose size depends only on the run, and the chunks are added
/// in order, so the result has the same bits on any number of threads and at any vector width.
/// </summary>
internal sealed class EnsembleRunner
{
    private readonly Run run;
    private readonly Kernels kernels;
    private readonly RunPlan plan;
    private readonly int threads;
    private readonly bool useLanes;
    private readonly StateFunction[] observables;
    private readonly EnsembleTotals totals;
    private readonly ProgressReporter progress;
    private readonly Dictionary<long, EnsembleTotals> waiting = [];
    private readonly Stack<EnsembleTotals> spare = [];
    private readonly object gate = new();
    private long chunks, started, added;
    private ExceptionDispatchInfo? error;

    public EnsembleRunner(Kernels kernels, Run run, long paths)
        : this(kernels, run, RunPlan.Of(run, paths), EnsembleTotals.For(run))
    {
    }

    /// <summary>Goes on from <paramref name="totals"/>, which hold whole chunks, and adds to them.</summary>
    public EnsembleRunner(Kernels kernels, Run run, RunPlan plan, EnsembleTotals totals)
    {
        SolverOptions options = run.Options;
        (this.kernels, this.run, this.plan, this.totals) = (kernels, run, plan, totals);
        observables = [.. options.Observables ?? []];
        started = added = plan.ChunksOf(totals.Attempted);
        chunks = plan.IsFinished(totals) ? added : plan.Chunks;
        int allowed = options.MaxDegreeOfParallelism < 0 ? Environment.ProcessorCount : options.MaxDegreeOfParallelism;
        threads = run.Shape.ChangesSharedState ? 1 : (int)Math.Clamp(chunks - added, 1, Math.Min(allowed, 16 * Environment.ProcessorCount));
        useLanes = options.Vectorize && plan.ChunkSize > 1 && plan.Range.Count > 1;
        progress = new ProgressReporter(options.Progress);
    }

    /// <summary>Called between chunks, while the totals stand still.</summary>
    public Action? OnAdded { get; init; }

    public EnsembleTotals Solve(CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Thread[] others =
            [.. Enumerable.Range(1, threads - 1).Select(_ => new Thread(() => Work(stop)) { IsBackground = true, Name = "MskRock" })];
        Array.ForEach(others, thread => thread.Start());
        Work(stop);
        Array.ForEach(others, thread => thread.Join());
        cancellation.ThrowIfCancellationRequested();
        error?.Throw();
        progress.Report(1);
        return totals;
    }

    private void Work(CancellationTokenSource stop)
    {
        try
        {
            PathBatch batch = kernels.CreateBatch(run, useLanes, reused: plan.Range.Count > 1);
            PathBatch? other = null;
            double[] scratch = new double[((run.Pairing is null ? 1 : 2) * run.Shape.Dimension) + observables.Length];
            while (Take() is ({ } chunk, long index))
            {
                long start = index * plan.ChunkSize, end = start + Math.Min(plan.ChunkSize, plan.Range.Count - start);
                for (long done = start; done < end; done += batch.Width)
                {
                    (long first, int count) = (plan.Range.First + done, (int)Math.Min(batch.Width, end - done));
                    batch.Solve(first, count, stop.Token);
                    chunk.Add(batch, first, count, run.Times, observables, scratch);
                    if (run.Pairing is { } pairing && pairing.IncludesAny(first, count))
                    {
                        other ??= kernels.CreateBatch(pairing.Other, useLanes, reused: plan.Range.Count > 1);
                        other.Solve(first, count, stop.Token);
                        for (int lane = 0; lane < count; lane++)
                        {
                            if (pairing.Includes(first + lane))
                            {
                                chunk.AddPair(batch, other, lane, run, observables, scratch);
                            }
                        }
                    }
                }

                if (Finish(index, chunk))
                {
                    stop.Cancel();
                }
            }
        }
        catch (Exception exception)
        {
            // The first exception, the user's own included, reaches the caller as it is, and stops the other threads.
            // Work beyond the point where a target was met is no part of the run, and neither is its end.
            lock (gate)
            {
                error ??= chunks < plan.Chunks && stop.IsCancellationRequested ? null : ExceptionDispatchInfo.Capture(exception);
                Monitor.PulseAll(gate);
            }

            stop.Cancel();
        }
    }

    private (EnsembleTotals? Chunk, long Index) Take()
    {
        lock (gate)
        {
            // Memory stays flat because no thread may run far ahead of a slow chunk.
            while (error is null && started < chunks && started - added >= (plan.ChunkSize == 1 ? 2 : 8) * threads)
            {
                Monitor.Wait(gate);
            }

            return error is null && started < chunks ? (spare.Count > 0 ? spare.Pop() : totals.EmptyCopy(), started++) : (null, 0);
        }
    }

    /// <summary>Returns whether the run is complete.</summary>
    private bool Finish(long index, EnsembleTotals chunk)
    {
        lock (gate)
        {
            waiting.Add(index, chunk);
            while (added < chunks && waiting.Remove(added, out EnsembleTotals? next))
            {
                totals.Add(next);
                next.Clear();
                spare.Push(next);
                added++;
                chunks = plan.Target.IsMet(totals) ? added : chunks;
            }

            if (threads > 1)
            {
                Monitor.PulseAll(gate);
            }

            OnAdded?.Invoke();

            // Chunks that wait for an earlier one do not count, since no checkpoint can hold them yet.
            progress.Report((double)added / chunks);
            return added == chunks;
        }
    }
}
