using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Baselines.Library;
using MskRock.Benchmarks.Baselines.Loops;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Baselines.Tests;

public sealed class EnsembleTests
{
    [Theory]
    [InlineData("two-component", 2000, 1)]
    [InlineData("heat-shock", 16, 7)]
    public void TheDelegateSolverSamplesWhatTheGeneratedCodeDoes(string name, int paths, int component)
    {
        StepCase test = StepCase.Named(name);
        Workload workload = test.Workload with { Paths = paths };
        Summary theirs = new LibraryEnsemble(test.Delegates).Solve(workload);
        Ensemble ours = (workload with { Paths = 4 * paths }).Solve();
        Assert.Equal(0, theirs.Lost);

        // The variances of the two samples add.
        Agreement.AssertSampleOf(
            ours.Mean(^1)[component], ours.StandardDeviation(^1)[component],
            theirs.Mean[component], theirs.StandardDeviation(component), 0.8 * paths);
    }

    [Theory]
    [InlineData("decay")]
    [InlineData("sinh")]
    [InlineData("two-component")]
    public void TheLaneLoopsSampleWhatTheGeneratedCodeDoes(string name)
    {
        Workload workload = Workload.Named(name) with { Paths = 8000 };
        Summary theirs = LaneLoops.For(workload).Solve();
        Ensemble ours = (workload with { Paths = 4 * workload.Paths }).Solve(workload.Options with { Seed = 2 });

        // The sinh problem's tails are heavy, which makes its spread four times as uncertain as a normal sample's.
        Agreement.AssertSampleOf(
            ours.Mean(^1)[0], ours.StandardDeviation(^1)[0], theirs.Mean[0], theirs.StandardDeviation(0), (name == "sinh" ? 0.05 : 0.8) * workload.Paths);
    }

    [Fact]
    public void TheReplayHasEveryAttemptedStepAndNoCallOfTheGuards()
    {
        StepCase test = StepCase.HeatShock;
        Workload workload = test.Workload with { Paths = 1 };
        Statistics statistics = workload.Solve().Statistics;
        IReadOnlyList<MetStages> met = test.Kernels.Record(workload.Start, workload.End, 1, workload.Options);
        Assert.InRange(met.Sum(each => each.Count), statistics.Steps, statistics.Steps + statistics.RetriedSteps);
        double rejectedStages = met.Sum(each => each.Count * each.Stages.Outer) - (statistics.MeanStages * statistics.Steps);
        Assert.InRange(rejectedStages, -0.5, 0.5 + (statistics.RetriedSteps * statistics.MaxStages));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheBaselinesNoiseHasTheMomentsOfANormal(bool wide)
    {
        double[] z = new double[1 << 18];
        if (wide)
        {
            new WideNormals(7).Fill(z, 1);
        }
        else
        {
            new Normals(7).Fill(z, 1);
        }

        Agreement.AssertNormal(z);
    }
}
