using MskRock.CompilerServices;

namespace MskRock.Benchmarks.Steps;

/// <summary>How often a batch ran some stages, which are those of its most demanding lanes, and the start of the first such step.</summary>
internal sealed record MetStages(StageCounts Stages, double StepSize, double[] State)
{
    public long Count { get; set; }
}

/// <summary>Counts a kernel's calls by their stages.</summary>
internal sealed class StageLog
{
    private readonly Dictionary<(StepPlan Plan, StageCounts Stages), MetStages> met = [];

    public void Add(StepPlan plan, StageCounts stages, double h, int steps, ReadOnlySpan<double> x)
    {
        if (!met.TryGetValue((plan, stages), out MetStages? entry))
        {
            met[(plan, stages)] = entry = new MetStages(stages, h, x.ToArray());
        }

        entry.Count += steps;
    }

    /// <summary>The steps proper. The guards call the kernel too, with a plan of their own and a single outer stage.</summary>
    public IReadOnlyList<MetStages> Steps() =>
        [.. met.GroupBy(pair => pair.Key.Plan, pair => pair.Value).MaxBy(plan => plan.Sum(entry => entry.Count * entry.Stages.Outer))!];
}
