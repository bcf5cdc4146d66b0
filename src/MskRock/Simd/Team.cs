namespace MskRock.Simd;

/// <summary>Work in numbered shares that do not depend on each other, nor on which thread takes them.</summary>
internal interface IShares
{
    void Take(int share);
}

/// <summary>The threads within one path. They are those that other paths leave idle.</summary>
internal readonly struct Team(int allowed, int components)
{
    // Waking a thread takes about as long as a pass over so many components.
    private const int LeastShare = 1 << 15;
    private static int busyPaths;
    private readonly int most = allowed < 0 ? Environment.ProcessorCount : allowed;

    public int Threads => Math.Max(1, Math.Min(components / LeastShare, most / Math.Max(1, Volatile.Read(ref busyPaths))));

    /// <summary>Counts the calling thread as busy with a path, until the result is disposed.</summary>
    public Busy Enter() => new(components >= 2 * LeastShare);

    /// <summary>The same threads, for work on fewer components.</summary>
    public Team For(int fewer) => new(most, fewer);

    /// <summary>Gives each thread a run of consecutive shares.</summary>
    [MethodImpl(Jit.Inline)]
    public void Run<TWork>(int shares, scoped ref TWork work)
        where TWork : IShares, allows ref struct
    {
        if (Math.Min(shares, Threads) is > 1 and int threads)
        {
            Spread(shares, threads, ref work);
            return;
        }

        for (int share = 0; share < shares; share++)
        {
            work.Take(share);
        }
    }

    public void Run(params ReadOnlySpan<Action> jobs)
    {
        var work = new Jobs(jobs);
        Run(jobs.Length, ref work);
    }

    // A closure cannot hold spans. The work stays on the caller's stack, where the collector finds it, until all threads are done.
    private static unsafe void Spread<TWork>(int shares, int threads, scoped ref TWork work)
        where TWork : IShares, allows ref struct
    {
        nint address = (nint)Unsafe.AsPointer(ref work);
        try
        {
            Parallel.For(0, threads, thread =>
            {
                for (int share = (int)((long)shares * thread / threads); share < (long)shares * (thread + 1) / threads; share++)
                {
                    Unsafe.AsRef<TWork>((void*)address).Take(share);
                }
            });
        }
        catch (AggregateException failure)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    private readonly ref struct Jobs(ReadOnlySpan<Action> jobs) : IShares
    {
        private readonly ReadOnlySpan<Action> jobs = jobs;

        public void Take(int share) => jobs[share]();
    }

    public readonly struct Busy : IDisposable
    {
        private readonly bool counts;

        public Busy(bool counts) => this.counts = counts && Interlocked.Increment(ref busyPaths) > 0;

        public void Dispose() => _ = counts ? Interlocked.Decrement(ref busyPaths) : 0;
    }
}
