using MskRock.Worker;

namespace MskRock.Storage.Tests;

/// <summary>
/// Data/version-2.mskrock is an interrupted checkpoint of MskRock 0.2.0, with a chosen grid, events, random starts, an observable and
/// kept paths. It is never made again.
/// </summary>
public sealed class Version2Tests : IDisposable
{
    private const int Paths = 400;
    private static readonly string Stored = Path.Combine(AppContext.BaseDirectory, "Data", "version-2.mskrock");
    private static readonly SolverOptions Options = Spiker.Options with { KeepPaths = true, Observables = [(t, x) => x[0] * x[0]], OnWarning = _ => { } };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ItLoadsWhole()
    {
        var old = Ensemble.Load(Stored);
        double[] finals = [.. Enumerable.Range(0, (int)old.Paths).Select(path => old.PathState(path, ^1)[0])];
        Assert.InRange(old.Paths, 100, Paths - 1);
        Assert.Equal(finals.Average(x => x * x), old.Observables.Mean(^1)[0], 1e-14);
        Assert.Equal(finals.Count(x => x <= -0.1) / (double)old.Paths, old.Event("Silenced").Probability(^1));
        Assert.Equal((true, Verdict.Undecided), (old.Accuracy.Passed, old.Accuracy.Verdict));
        Assert.Equal(old.Accuracy.ToString(), Helpers.Load(old.Bytes()).Accuracy.ToString());
    }

    [Fact]
    public void ItResumesOnItsOwnGrid()
    {
        File.Copy(Stored, scratch["run"]);
        AssertIsTheWholeRun(new Spiker().Run(Paths, Options with { CheckpointPath = scratch["run"] }));
    }

    [Fact]
    public void ItMergesWithANewShard()
    {
        var old = Ensemble.Load(Stored);
        AssertIsTheWholeRun(Ensemble.Merge(old, new Spiker().Run(Paths - old.Paths, Options with { FirstPath = old.Paths, Grid = old.Grid })));
    }

    [Fact]
    public void ItsPairsAreNotPooledWithNewOnes()
    {
        long stored = Assert.Single(Ensemble.Load(Stored).Data.Others).Pairs.Count;
        File.Copy(Stored, scratch["run"]);
        Ensemble resumed = new Spiker().Run(Paths, Options with { CheckpointPath = scratch["run"] });
        Assert.Equal(stored, Assert.Single(Ensemble.Load(scratch["run"]).Data.Others).Pairs.Count);
        Assert.Equal(Verdict.Undecided, resumed.Accuracy.Verdict);
    }

    // The same starts and Brownian motions give the same paths, unless a later solver shortens its steps otherwise.
    private static void AssertIsTheWholeRun(Ensemble mixed)
    {
        Ensemble whole = new Spiker().Run(Paths, Options with { Grid = mixed.Grid });
        Assert.Equal(Paths, mixed.Paths);
        Assert.Equal(whole.Event("Spike").MeanFirstTime, mixed.Event("Spike").MeanFirstTime, 1e-6);
        Assert.Equal(whole.Mean(^1)[0], mixed.Mean(^1)[0], 1e-6);
    }
}
