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
    private readonly Request request;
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
        : this(kernels, run, Request.Of(run, paths), EnsembleTotals.For(run))
    {
    }

    /// <summary>Goes on from <paramref name="totals"/>, which hold whole chunks, and adds to them.</summary>
    public EnsembleRunner(Kernels kernels, Run run, Request request, EnsembleTotals totals)
    {
        SolverOptions options = run.Options;
        (this.kernels, this.run, this.request, this.totals) = (kernels, run, request, totals);
        observables = [.. options.Observables ?? []];
        started = added = request.ChunksOf(totals.Attempted);
        chunks = request.IsFinished(totals) ? added : request.Chunks;
        int allowed = options.MaxDegreeOfParallelism < 0 ? Environment.ProcessorCount : options.MaxDegreeOfParallelism;
        threads = run.Shape.ChangesSharedState ? 1 : (int)Math.Clamp(chunks - added, 1, Math.Min(allowed, 16 * Environment.ProcessorCount));
        useLanes = options.Vectorize && request.ChunkSize > 1 && request.Range.Count > 1;
        progress = new ProgressReporter(options.Progress);
    }

    public Pairing? Pairing { get; init; }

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
            PathBatch batch = kernels.CreateBatch(run, useLanes, reused: request.Range.Count > 1);
            PathBatch? twin = null;
            double[] scratch = new double[((Pairing is null ? 1 : 2) * run.Shape.Dimension) + observables.Length];
            while (Take() is ({ } chunk, long index))
            {
                long start = index * request.ChunkSize, end = start + Math.Min(request.ChunkSize, request.Range.Count - start);
                for (long done = start; done < end; done += batch.Width)
                {
                    (long first, int count) = (request.Range.First + done, (int)Math.Min(batch.Width, end - done));
                    bool isPaired = Pairing is not null && (Pairing.Includes(first) || Pairing.Includes(first + count - 1));
                    if (isPaired || Pairing is not { IsAddition: true })
                    {
                        batch.Solve(first, count, stop.Token);
                        chunk.Add(batch, first, count, run.Times, observables, scratch);
                    }

                    if (isPaired)
                    {
                        (twin ??= kernels.CreateBatch(Pairing!.Twin, useLanes, reused: request.Range.Count > 1)).Solve(first, count, stop.Token);
                        for (int lane = 0; lane < count; lane++)
                        {
                            if (Pairing!.Includes(first + lane))
                            {
                                Pairing.Add(chunk.Pairs ??= new(Pairing.Quantities), batch, twin, lane, observables, scratch);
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
                error ??= chunks < request.Chunks && stop.IsCancellationRequested ? null : ExceptionDispatchInfo.Capture(exception);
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
            while (error is null && started < chunks && started - added >= (request.ChunkSize == 1 ? 2 : 8) * threads)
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
                totals.Add(next, threads);
                totals.Pairs = PairedSums.Sum(totals.Pairs, next.Pairs);
                next.Clear();
                spare.Push(next);
                added++;
                chunks = request.Target.IsMet(totals) ? added : chunks;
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
