using MskRock.Benchmarks.Baselines.Library;
using MskRock.Benchmarks.Workloads;
using MskRock.Samples.HeatShock;
using Scalar = MskRock.Benchmarks.Baselines.ByHand.Scalar;
using Wide = MskRock.Benchmarks.Baselines.ByHand.Wide;

namespace MskRock.Benchmarks.Steps;

/// <summary>A workload at the stages that its ensembles need, with every implementation of its step.</summary>
internal sealed record StepCase(
    Workload Workload,
    StageCounts Stages,
    IGeneratedKernels Kernels,
    LibraryProblem Delegates,
    Func<StageCounts, BareStep> ScalarByHand,
    Func<StageCounts, BareStep> WideByHand)
{
    public static StepCase HeatShock => new(
        Workload.HeatShock, new(18, 16), new PaperHeatShock().Kernels(), LibraryProblems.HeatShock,
        stages => new Scalar.HeatShockStep(stages), stages => new Wide.HeatShockStep(stages));

    public static StepCase TwoComponent => new(
        Workload.TwoComponent, new(3, 12), new TwoComponent().Kernels(), LibraryProblems.TwoComponent,
        stages => new Scalar.TwoComponentStep(stages), stages => new Wide.TwoComponentStep(stages));

    /// <summary>The end of one path: a state that is past the cold start.</summary>
    public double[] Settled { get; } = (Workload with { Paths = 1 }).Solve().Mean(^1).ToArray();

    public SolverOptions Options => new() { Stages = Stages };

    public static StepCase Named(string name) => name == "heat-shock" ? HeatShock : TwoComponent;

    public StepLoop Loop(BareStep step) => new(step, Settled, Workload.StepSize);
}
