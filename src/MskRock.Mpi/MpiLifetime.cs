namespace MskRock.Mpi;

/// <summary>
/// MPI must be finalized by the thread that initialized it. A world may be disposed after an await, or as the process exits, so a
/// thread of our own does both.
/// </summary>
internal sealed unsafe class MpiLifetime(MpiLibrary library)
{
    private const int ThreadSerialized = 2;
    private readonly TaskCompletionSource<int> started = new(), ended = new();
    private readonly TaskCompletionSource mayEnd = new();

    /// <summary>Returns MPI's error code, as <see cref="End"/> does.</summary>
    public int Start()
    {
        (nint initialize, nint finalize) = (library.Export("MPI_Init_thread"), library.Export("MPI_Finalize"));
        new Thread(() => Live(initialize, finalize)) { IsBackground = true, Name = "MskRock.Mpi" }.Start();
        return started.Task.Result;
    }

    public int End()
    {
        mayEnd.TrySetResult();
        return ended.Task.Result;
    }

    private void Live(nint initialize, nint finalize)
    {
        int provided;
        started.SetResult(((delegate* unmanaged<void*, void*, int, int*, int>)initialize)(null, null, ThreadSerialized, &provided));
        mayEnd.Task.Wait();
        ended.SetResult(((delegate* unmanaged<int>)finalize)());
    }
}
