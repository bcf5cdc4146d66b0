using MskRock.Samples.HeatShock;
using static MskRock.Samples.HeatShock.HeatShockModel;

namespace MskRock.Tests.Tolerance;

public class HeatShockToleranceTests
{
    [Fact]
    public void EverySpeciesAboveOneMoleculeGetsItsSpreadWithinTenPercent()
    {
        Ensemble ensemble = new HeatShockModel().SolveEnsemble(InitialState, 0, EndTime, 2048, new() { Seed = 1, SaveAt = SaveTimes });
        Assert.True(ensemble.Accuracy.Passed, ensemble.Accuracy.ToString());
        (int Index, Reference Item)[] common = [.. Reference.Load().Index().Where(each => each.Item.Mean > 1)];
        Assert.Equal(24, common.Length);
        Assert.All(common, each => Assert.Equal(1, ensemble.StandardDeviation(^1)[each.Index] / each.Item.StandardDeviation, 0.1));
    }
}
