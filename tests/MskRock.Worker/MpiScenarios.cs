using System.Diagnostics;
using MskRock.Mpi;

namespace MskRock.Worker;

/// <summary>What each rank does in the checks of .ci/mpi.</summary>
internal static class MpiScenarios
{
    private static readonly Pendulum Problem = new();
    private static readonly SolverOptions Options = Pendulum.Options with { FirstPath = 11 };

    public static int Run(string scenario, string folder)
    {
        // The handler makes sure that an exception disposes the world, as it would in a user's program.
        try
        {
            using var world = MpiWorld.Start();
            Play(world, scenario, folder);
            return 0;
        }
        catch (Exception exception) when (exception is DllNotFoundException or InvalidOperationException or IOException)
        {
            Console.Error.WriteLine(exception.Message);
            return 1;
        }
    }

    // The steps are far too few. Each rank must hear the warnings of the merged run, and none of its own share.
    private static void HearTheVerdictOfAllRanks(MpiWorld world)
    {
        List<string> heard = [];
        SolverOptions options = Spiker.Options with { Tolerance = 0.001, MaxSteps = 8, OnWarning = heard.Add };
        Ensemble all = world.SolveEnsemble(3000, options, (count, share) => new Spiker().Run(count, share));

        // Only the code is printed, since long lines of several ranks interleave.
        Console.WriteLine(all.Warnings.Count > 0 && heard.SequenceEqual(all.Warnings) ? $"heard {heard[0].Split(' ')[^1]}" : "The warnings differ.");
    }

    private static void Play(MpiWorld world, string scenario, string folder)
    {
        bool isOdd = world.Rank == 1;
        switch (scenario)
        {
            case "compare":
                Compare(world, folder);
                break;
            case "verdict":
                HearTheVerdictOfAllRanks(world);
                break;
            case "large":
                SendLargeShares(world);
                break;
            case "throw":
                world.SolveEnsemble(
                    100, Options, (count, share) => isOdd ? throw new IOException("The disk is on fire.") : Problem.Run(count, share));
                break;
            case "leave":
                world.SolveEnsemble(100, isOdd ? throw new IOException("The input is missing.") : Options, Solve);
                break;
            case "die" when isOdd:
                Process.GetCurrentProcess().Kill();
                break;
            case "exit" when isOdd:
                Environment.Exit(3);
                break;
            case "die" or "exit":
                world.SolveEnsemble(100, Options, Solve);
                break;
            case "elsewhere":
                var closer = new Thread(world.Dispose);
                closer.Start();
                closer.Join();
                break;
            case "differ":
                world.SolveEnsemble(100, Options, (count, share) => new Pendulum { Rate = isOdd ? 501 : 500 }.Run(count, share));
                break;
            case "ignore":
                world.SolveEnsemble(100, Options, (count, share) => Problem.Run(count - 1, share));
                break;
            default:
                throw new InvalidOperationException($"There is no scenario '{scenario}'.");
        }
    }

    private static Ensemble Solve(long paths, SolverOptions options) => Problem.Run(paths, options);

    private static void Compare(MpiWorld world, string folder)
    {
        // 9001 paths travel in several pieces, and two leave a third rank with none. The second run with a checkpoint only reads it.
        SolverOptions kept = Options with { CheckpointPath = Path.Combine(folder, "run") };
        foreach ((long paths, SolverOptions options) in new[] { (9001L, Options), (2, Options), (301, kept), (301, kept) })
        {
            Expect(Agreement.ToRounding(Solve(paths, Options), world.SolveEnsemble(paths, options, Solve), Options.FirstPath),
                $"{paths} paths differ.");
        }

        Expect(Directory.GetFiles(folder, "run.*").Length == world.Size, "There is not one checkpoint for each rank.");
        Ensemble stopped = world.SolveEnsemble(1_000_000, Options with { TargetStandardError = 0.008 }, Solve);
        long count = stopped.Paths + stopped.FailedPaths;
        Expect(stopped.Observables.StandardError(^1)[0] is > 0.005 and <= 0.008, "The run did not stop at its target.");
        Expect(Agreement.ToRounding(Solve(count, Options), stopped, Options.FirstPath), "The run to a target differs.");
        EventStatistics alone = new Spiker().Run(200, Spiker.Options).Event("Spike");
        EventStatistics shared = world.SolveEnsemble(200, Spiker.Options, (paths, share) => new Spiker().Run(paths, share)).Event("Spike");
        Expect(alone.MeanCount(^1) == shared.MeanCount(^1) && Math.Abs(alone.MeanFirstTime - shared.MeanFirstTime) < 1e-13, "Events differ.");
        if (world.Rank == 0)
        {
            Console.WriteLine($"{world.Size} ranks agree with one process, and met the target after {count} paths");
        }
    }

    private static void SendLargeShares(MpiWorld world)
    {
        // Each path keeps 2^19 bytes, so a share of 4100 is just over 2^31.
        long paths = 4100L * world.Size;
        double[] start = [.. Enumerable.Range(0, Ramps.Size).Select(i => (double)i)];
        var options = new SolverOptions { StepSize = 1, SaveAt = [.. Enumerable.Range(1, 64).Select(t => (double)t)], KeepPaths = true };
        Ensemble all = world.SolveEnsemble(paths, options, (count, share) => new Ramps().SolveEnsemble(start, 0, 64, count, share));
        Expect(all.Paths == paths && Math.Abs(all.PathState(paths - 1, ^1)[^1] - (start[^1] + 64)) < 1e-9, "The large run differs.");
        Console.WriteLine("The large shares arrived");
    }

    private static void Expect(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InvalidOperationException(otherwise);
        }
    }
}
