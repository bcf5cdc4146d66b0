using MskRock.Samples.HeatShock;
using static MskRock.Samples.HeatShock.HeatShockNetwork;

namespace MskRock.Tests.Tolerance;

public class HeatShockToleranceTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = _ => { } };

    [Fact]
    public void EverySpeciesAboveOneMoleculeGetsItsMeanAndSpread()
    {
        const int paths = 2048;
        Ensemble ensemble = new HeatShockModel().SolveEnsemble(InitialState, 0, EndTime, paths, Options with { SaveAt = SaveTimes });
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        (int Index, Reference Item)[] common = [.. Reference.Load().Index().Where(each => each.Item.Mean > 1)];
        Assert.Equal(24, common.Length);
        Assert.All(common, each =>
        {
            (int i, (string name, double mean, double spread)) = each;
            Assert.Equal(name, ensemble.Names[i]);
            Assert.Equal(mean, ensemble.Mean(^1)[i], 0.01 * mean + 4 * spread / Math.Sqrt(paths));
            Assert.Equal(1, ensemble.StandardDeviation(^1)[i] / spread, 0.1);
        });
    }

    [Fact]
    public void WithOnlyItsEndSavedAnotherSeedGetsTheSamePlanAndLosesNoPath()
    {
        Ensemble[] runs = [.. Enumerable.Range(1, 2).Select(seed =>
            new HeatShockModel().SolveEnsemble(InitialState, 0, EndTime, 256, Options with { Seed = (ulong)seed }))];
        Assert.Equal(runs[0].Grid.Rung.Numbers(), runs[1].Grid.Rung.Numbers());
        Assert.All(runs, run => Assert.Equal((0, Verdict.Verified), (run.FailedPaths, run.Accuracy.Verdict)));
    }

    [Fact]
    public void ThePapersFormIsNotVerifiedWithTheSpreadsOfTheChemistry()
    {
        // Resolved steps give S13 a spread of 14.7, and long ones 8.6.
        Ensemble ensemble = new PaperHeatShock().SolveEnsemble(InitialState, 0, EndTime, 64, Options);
        Assert.Equal(Verdict.NotMet, ensemble.Accuracy.Verdict);
        Assert.Contains("noise of fast components", ensemble.Accuracy.ToString());
    }
}
