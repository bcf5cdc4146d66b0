using System.Globalization;
using MskRock.Ensembles;

namespace MskRock.Mpi;

/// <summary>
/// The ranks of an <c>mpiexec</c> or <c>srun</c> job. Every rank runs the same program, and makes the same calls in the same order,
/// from one thread at a time. Started without a launcher, a program is a job of one rank.
/// </summary>
public sealed class MpiWorld : IDisposable
{
    private const long Leaving = -1, Present = 0;
    private static int wasStarted;
    private readonly Communicator communicator;
    private bool isClosed, isSolving;

    private MpiWorld(Communicator communicator)
    {
        this.communicator = communicator;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => OnExit();
    }

    /// <summary>The number of this process, from 0.</summary>
    public int Rank => communicator.Rank;

    /// <summary>The number of processes.</summary>
    public int Size => communicator.Size;

    /// <summary>Joins the job. A process may do so once.</summary>
    /// <exception cref="DllNotFoundException">No library of MPICH's kind or of Open MPI was found.</exception>
    /// <exception cref="InvalidOperationException">This is the second call, or the library does not match the launcher.</exception>
    public static MpiWorld Start()
    {
        var library = MpiLibrary.Load();
        if (Interlocked.Exchange(ref wasStarted, 1) != 0)
        {
            throw new InvalidOperationException("MPI can start only once in a process. Keep one MpiWorld, and use it for every ensemble.");
        }

        // Under the other family's launcher, each process would take itself for the whole job and run every path.
        var communicator = new Communicator(library);
        string? launched = ((string[])["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"])
            .Select(Environment.GetEnvironmentVariable).FirstOrDefault(value => value is not null);
        return communicator.Size == 1 && int.TryParse(launched, CultureInfo.InvariantCulture, out int size) && size > 1
            ? throw new InvalidOperationException(
                $"The launcher started {size} processes, but {library.Name} sees only one. {MpiLibrary.Advice} With srun, pass --mpi=pmi2 or --mpi=pmix.")
            : new MpiWorld(communicator);
    }

    /// <summary>
    /// Splits the paths among the ranks, and returns the whole ensemble on each. It equals that of one process to rounding.
    /// If any rank fails or is cancelled, it prints why and ends the whole job, so that none is left waiting.
    /// </summary>
    /// <param name="paths">How many paths to solve in all; with a target for the standard error, the most to solve.</param>
    /// <param name="options">The options of the whole run. Each share adds its range of paths to the name of any checkpoint.</param>
    /// <param name="solve">Solves one share: <c>(count, share) => problem.SolveEnsemble(x0, t0, t1, count, share)</c>.</param>
    public Ensemble SolveEnsemble(long paths, SolverOptions options, Func<long, SolverOptions, Ensemble> solve)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        try
        {
            ArgumentNullException.ThrowIfNull(options);
            ArgumentNullException.ThrowIfNull(solve);
            PathRange range = Request.RangeOf(options, paths);
            isSolving = true;
            CallRoll();
            return new DistributedRun(this, options, solve).Solve(range);
        }
        catch (Exception exception)
        {
            Abort(exception.ToString());
            throw;
        }
        finally
        {
            isSolving = false;
        }
    }

    /// <summary>Waits for the other ranks, and leaves the job. If they expect this one to take part in an ensemble, they end the job.</summary>
    public void Dispose()
    {
        if (isClosed)
        {
            return;
        }

        isClosed = true;
        if (communicator.AllGather(Leaving).All(message => message == Leaving))
        {
            communicator.Close();
        }
        else
        {
            // To abort here would hide the exception that is probably on its way up the stack.
            Console.Error.WriteLine(
                $"MskRock.Mpi: rank {Rank} left while other ranks called SolveEnsemble. Every rank must make the same calls.");
        }
    }

    /// <summary>Every rank's shard, one at a time, so that memory does not grow with the number of ranks.</summary>
    internal IEnumerable<Ensemble> Exchange(Ensemble? own)
    {
        long[] hasShard = communicator.AllGather(own is null ? 0 : 1);
        foreach (int rank in Enumerable.Range(0, Size).Where(rank => hasShard[rank] == 1))
        {
            using var stream = new BroadcastStream(communicator, rank);
            yield return rank == Rank ? Send(own!, stream) : Ensemble.Load(stream);
        }
    }

    /// <summary>Returns the shard as the other ranks will have it, so that all judge it alike.</summary>
    private static Ensemble Send(Ensemble shard, BroadcastStream stream)
    {
        shard.Save(stream);
        stream.Finish();
        return new Ensemble(shard.Data with { Observables = null });
    }

    /// <summary>Finds a rank that has left before any work is done, and gives it time to say why.</summary>
    private void CallRoll()
    {
        if (Array.IndexOf(communicator.AllGather(Present), Leaving) is >= 0 and int absent)
        {
            Thread.Sleep(TimeSpan.FromSeconds(5));
            Abort($"Rank {absent} left without calling SolveEnsemble.");
        }
    }

    private void OnExit()
    {
        if (!isClosed && (isSolving || Environment.ExitCode != 0))
        {
            Abort($"It is exiting with code {Environment.ExitCode} in the middle of the job.");
        }

        Dispose();
    }

    private void Abort(string reason)
    {
        isClosed = true;
        communicator.Abort(reason);
    }
}
