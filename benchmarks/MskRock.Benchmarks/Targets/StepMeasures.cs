using System.Runtime.Intrinsics;
using MskRock.Benchmarks.Baselines.Library;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Timing;
using MskRock.Benchmarks.Workloads;
using MskRock.Noise;

namespace MskRock.Benchmarks.Targets;

/// <summary>The rows that time bare steps.</summary>
internal static class StepMeasures
{
    public static Outcome AgainstScalarByHand(Race race, StepCase test, double? bound) =>
        Compare(race, test.Loop(test.Kernels.Scalar(test.Options)), test.Loop(test.ScalarByHand(test.Stages)), bound);

    public static Outcome AgainstWideByHand(Race race, StepCase test, double? bound) => Vector512.IsHardwareAccelerated
        ? Compare(race, test.Loop(test.Kernels.Lanes(test.Options)), test.Loop(test.WideByHand(test.Stages)), bound)
        : Outcome.Skipped("no AVX-512");

    public static Outcome AgainstDelegates(Race race, double? bound)
    {
        StepCase test = StepCase.HeatShock;
        var library = new LibraryStep(test.Delegates) { Stages = test.Stages };
        return Compare(race, test.Loop(test.Kernels.Scalar(test.Options)), test.Loop(library), bound);
    }

    /// <summary>Replays as many bare steps at each pair of stage counts as the ensemble's batches ran, and draws as many normals.</summary>
    public static Outcome AgainstBareStepsAndNormals(Race race, double? bound)
    {
        StepCase test = StepCase.HeatShock;
        Workload workload = test.Workload;
        IReadOnlyList<MetStages> recorded = test.Kernels.Record(workload.Start, workload.End, workload.Paths, workload.Options);
        Action[] replays = [.. recorded.Select(met => Replay(test, met))];
        double[][] samples = race.Run(
            race.Enter(() => workload.Solve(), workload.Paths), race.Enter(() => Array.ForEach(replays, replay => replay()), workload.Paths));
        return Outcome.Speedup(samples, "a path", bound);
    }

    // The same step each time, since a state that moved on would outgrow stages that are not chosen for it.
    private static Action Replay(StepCase test, MetStages met)
    {
        BareStep step = test.Kernels.Lanes(new SolverOptions { Stages = met.Stages });
        var increments = new AlignedBuffer(step.NoiseDimension * step.Lanes);
        var source = NormalSource.Create(step.Lanes);
        source.Reset(1, 0);
        return () =>
        {
            for (long n = 0; n < met.Count; n++)
            {
                met.State.CopyTo(step.State);
                source.Draw([n], [Math.Sqrt(met.StepSize)], 0, step.NoiseDimension, increments.Span);
                step.Step(met.StepSize, increments.Span);
            }
        };
    }

    private static Outcome Compare(Race race, StepLoop ours, StepLoop theirs, double? bound)
    {
        // A kernel on pairs steps two vectors of paths, where code by hand steps one.
        int ourSteps = StepLoop.Steps * ours.Step.Lanes / theirs.Step.Lanes;
        double[][] samples = race.Run(race.Enter(() => ours.Run(), ourSteps), race.Enter(() => theirs.Run(), StepLoop.Steps));
        long before = GC.GetAllocatedBytesForCurrentThread();
        ours.Run();
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return Outcome.Speedup(samples, "a step", bound).Allocating(bytes);
    }
}
