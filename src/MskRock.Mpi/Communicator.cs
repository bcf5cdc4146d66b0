using System.Diagnostics.CodeAnalysis;

namespace MskRock.Mpi;

/// <summary>The few MPI calls that ensembles need, on MPI_COMM_WORLD. MPI's default error handler ends the job if one fails.</summary>
internal sealed unsafe class Communicator
{
    private const int LargestStatus = 64;
    private readonly MpiLibrary library;
    private readonly MpiLifetime? lifetime;

    /// <summary>Starts MPI, unless the application has.</summary>
    public Communicator(MpiLibrary library)
    {
        this.library = library;
        int initialized, rank, size;
        Check(((delegate* unmanaged<int*, int>)library.Export("MPI_Initialized"))(&initialized));
        if (initialized == 0)
        {
            lifetime = new MpiLifetime(library);
            Check(lifetime.Start());
        }

        Check(((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_rank"))(library.World, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_size"))(library.World, &size));
        (Rank, Size) = (rank, size);
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>Every rank's value. A rank that is early sleeps, where MPI's own wait would take a core from those still working.</summary>
    public long[] AllGather(long value)
    {
        long[] values = new long[Size];
        var start = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, nint*, int>)library.Export("MPI_Iallgather");
        var test = (delegate* unmanaged<nint*, int*, void*, int>)library.Export("MPI_Test");
        byte* status = stackalloc byte[LargestStatus];
        fixed (long* received = values)
        {
            (nint request, int done) = (0, 0);
            Check(start(&value, sizeof(long), library.Byte, received, sizeof(long), library.Byte, library.World, &request));
            for (Check(test(&request, &done, status)); done == 0; Check(test(&request, &done, status)))
            {
                Thread.Sleep(1);
            }
        }

        return values;
    }

    public void Broadcast(byte[] bytes, int root)
    {
        var broadcast = (delegate* unmanaged<void*, int, nint, int, nint, int>)library.Export("MPI_Bcast");
        fixed (byte* buffer = bytes)
        {
            Check(broadcast(buffer, bytes.Length, library.Byte, root, library.World));
        }
    }

    [DoesNotReturn]
    public void Abort(string reason)
    {
        Console.Error.WriteLine($"MskRock.Mpi: rank {Rank} of {Size} ends the job. {reason}");

        // A launcher that is told to abort may drop the output that it has not passed on yet.
        Thread.Sleep(200);
        _ = ((delegate* unmanaged<nint, int, int>)library.Export("MPI_Abort"))(library.World, 1);
        Environment.Exit(1);
    }

    public void Close() => Check(lifetime?.End() ?? 0);

    private void Check(int code)
    {
        if (code != 0)
        {
            throw new InvalidOperationException($"A call to {library.Name} failed with the MPI error {code}.");
        }
    }
}
