using System.Runtime.Intrinsics.X86;
using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Baselines.Loops;
using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Samples.HeatShock;

namespace MskRock.Benchmarks.Targets;

/// <summary>The rows that time whole ensembles on one thread. A contender that loses a path fails the row, since it saved work.</summary>
internal static class EnsembleMeasures
{
    private const string Unit = "a path";

    public static Outcome StiffAgainstMild(Race race, double? bound) =>
        Outcome.Speedup(race.Run(Enter(race, Workload.Relaxation(1e7)), Enter(race, Workload.Relaxation(1e2))), Unit, bound);

    public static Outcome AgainstOptions(Race race, Workload workload, Func<SolverOptions, SolverOptions> change, double? bound) =>
        Outcome.Speedup(race.Run(Enter(race, workload), Enter(race, workload, change(workload.Options))), Unit, bound);

    public static Outcome FastAgainstPortable(Race race, Workload workload) =>
        Outcome.Speedup(race.Run(Enter(race, workload, workload.Options with { NoiseStream = NoiseStream.Fast }), Enter(race, workload)), Unit, null);

    /// <summary>The decay, written in another way, against its plain form.</summary>
    public static Outcome AgainstPlainDecay(Race race, EnsembleSolver solver, bool vectorize, double? bound)
    {
        Workload plain = Workload.Decay;
        return Outcome.Speedup(
            race.Run(Enter(race, plain with { Solver = solver }), Enter(race, plain, plain.Options with { Vectorize = vectorize })), Unit, bound);
    }

    public static Outcome AgainstPlainEuler(Race race, double? bound)
    {
        Workload workload = Workload.Decay;
        return Outcome.Speedup(race.Run(Enter(race, workload), race.Enter(() => PlainEuler.Solve(workload), workload.Paths)), Unit, bound);
    }

    public static Outcome AgainstLaneLoop(Race race, Workload workload, double? bound)
    {
        LaneLoop loop = LaneLoops.For(workload);
        return Outcome.Speedup(race.Run(Enter(race, workload), race.Enter(() => LoseNone(loop.Solve().Lost), workload.Paths)), Unit, bound);
    }

    /// <summary>The sample's run, with its plan, against the same paths and saved times at the paper's step.</summary>
    public static Outcome ChosenAgainstThePapersStep(Race race, double? bound)
    {
        (Workload chosen, Workload papers) = (Workload.HeatShockToATolerance with { Paths = 2048 }, Workload.HeatShock with { Paths = 2048 });
        (chosen with { Paths = 8 }).Solve(chosen.Options);
        return Outcome.Speedup((race with { Rounds = Math.Min(3, race.Rounds) }).Run(Once(chosen), Once(papers)), Unit, bound);

        Func<double> Once(Workload workload) => () =>
        {
            double start = race.Clock.Now();
            LoseNone(workload.Solve(workload.Options with { SaveAt = HeatShockNetwork.SaveTimes }).FailedPaths);
            return (race.Clock.Now() - start) / workload.Paths;
        };
    }

    public static Outcome AgainstEuler(Race race, Workload workload)
    {
        long steps = EulerMaruyama.FewestStableSteps(workload), timed = Math.Min(steps, EulerMaruyama.MostTimedSteps);
        Outcome outcome = Outcome.Speedup(race.Run(Enter(race, workload), EulerMaruyama.Enter(race, workload, steps)), Unit, null);
        return outcome with { Baseline = $"{outcome.Baseline} of {steps:N0} steps{(timed < steps ? $", scaled from {timed:N0}" : "")}" };
    }

    public static Outcome AgainstTunedCppWithAvx2(Race race, double? bound, NoiseStream stream) =>
        !Avx2.IsSupported ? Outcome.Skipped("no AVX2")
        : Avx512F.IsSupported || Markdown.Lanes != 4 ? throw new InvalidOperationException("DOTNET_EnableAVX512=0 did not take effect.")
        : AgainstCpp(race, CppSolver.Tuned, bound, narrow: true, stream);

    public static Outcome AgainstCpp(Race race, string solver, double? bound, bool narrow = false, NoiseStream stream = NoiseStream.Portable)
    {
        if (NativeProgram.CompilerVersion is null)
        {
            return Outcome.Skipped(NativeProgram.NoCompiler);
        }

        // The textbook takes one path at a time, so fewer paths cost it no more each.
        using var cpp = new CppSolver(solver, narrow);
        Workload workload = Workload.HeatShock with { Paths = 64 };
        Workload theirs = solver == CppSolver.Textbook ? workload with { Paths = 4 } : workload;
        double Theirs()
        {
            CppEnsemble ensemble = cpp.Solve(theirs);
            LoseNone(ensemble.Lost);
            return (race.Clock == ClockKind.Cpu ? ensemble.CpuSeconds : ensemble.WallSeconds) / theirs.Paths;
        }

        return Outcome.Speedup(race.Run(Enter(race, workload, workload.Options with { NoiseStream = stream }), Theirs), Unit, bound);
    }

    private static Func<double> Enter(Race race, Workload workload, SolverOptions? options = null) =>
        race.Enter(() => LoseNone(workload.Solve(options).FailedPaths), workload.Paths);

    private static void LoseNone(long lost)
    {
        if (lost > 0)
        {
            throw new InvalidOperationException($"A contender lost {lost} paths, so the times do not compare.");
        }
    }
}
