using MskRock.Benchmarks.Workloads;
using MskRock.Simd;

namespace MskRock.Benchmarks.Baselines.Loops;

internal static class LaneLoops
{
    /// <summary>The loop for a workload, on as many lanes as the solver uses.</summary>
    public static LaneLoop For(Workload workload) => (workload.Name, WideLanes.AreFaster) switch
    {
        ("decay", true) => new ByHand.Wide.DecayLoop(workload),
        ("decay", false) => new ByHand.Narrow.DecayLoop(workload),
        ("sinh", true) => new ByHand.Wide.SinhLoop(workload),
        ("sinh", false) => new ByHand.Narrow.SinhLoop(workload),
        (_, true) => new ByHand.Wide.TwoComponentLoop(workload),
        _ => new ByHand.Narrow.TwoComponentLoop(workload),
    };
}
