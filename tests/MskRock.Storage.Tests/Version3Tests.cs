using MskRock.Worker;

namespace MskRock.Storage.Tests;

/// <summary>
/// Data/version-3.mskrock is the first 200 paths of a run of MskRock 0.3.0, with a chosen grid, events, random starts, a named observable
/// and kept paths. It is never made again.
/// </summary>
public sealed class Version3Tests
{
    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "Data", "version-3.mskrock");

    private static readonly SolverOptions Options = Spiker.Options with
    {
        KeepPaths = true,
        Observables = [(t, x) => x[0] * x[0]],
        ObservableNames = ["square"],
        OnWarning = _ => { },
    };

    [Fact]
    public void ItLoadsWhole()
    {
        var old = Ensemble.Load(Stored);
        Assert.Equal(Enumerable.Range(0, 200).Average(path => Math.Pow(old.PathState(path, ^1)[0], 2)), old.Observables.Mean(^1)[0], 1e-14);
        Assert.Equal(["square"], old.Data.Naming.Observables);
        Assert.Equal(Verdict.Verified, old.Accuracy.Verdict);
        Assert.InRange(old.StepError(^1)[0], double.Epsilon, old.StandardDeviation(^1)[0]);
    }

    [Fact]
    public void ItMergesWithANewShardAndPoolsItsPairs()
    {
        var old = Ensemble.Load(Stored);
        Ensemble merged = Ensemble.Merge(old, new Spiker().Run(200, Options with { FirstPath = 200, Grid = old.Grid }));
        Version2Tests.AssertJoins(old, new Spiker().Run(400, Options with { Grid = old.Grid }), merged);
        Assert.Empty(merged.Data.Others);
    }
}
