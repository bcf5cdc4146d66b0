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

    // The stored paths stay as they are, and the rest are this solver's. It finds crossings otherwise, but has the same starts and
    // Brownian motions. So most of its paths end within a tenth of a spread of the stored ones, which few unrelated paths would.
    internal static void AssertJoins(Ensemble old, Ensemble whole, Ensemble mixed)
    {
        double[] finals = [.. Enumerable.Range(0, (int)whole.Paths).Select(path => (path < old.Paths ? old : whole).PathState(path, ^1)[0])];
        Assert.Equal(finals, Enumerable.Range(0, (int)mixed.Paths).Select(path => mixed.PathState(path, ^1)[0]));
        Assert.Equal(finals.Average(), mixed.Mean(^1)[0], 1e-12);
        int close = Enumerable.Range(0, (int)old.Paths).Count(path => Math.Abs(finals[path] - whole.PathState(path, ^1)[0]) < 0.1 * old.StandardDeviation(^1)[0]);
        Assert.InRange(close, old.Paths / 2, old.Paths);
    }

    private static void AssertIsTheWholeRun(Ensemble mixed)
    {
        (Ensemble old, Ensemble whole) = (Ensemble.Load(Stored), new Spiker().Run(Paths, Options with { Grid = mixed.Grid }));
        AssertJoins(old, whole, mixed);
        EventStatistics rest = new Spiker().Run(Paths - old.Paths, Options with { FirstPath = old.Paths, Grid = mixed.Grid }).Event("Spike");
        static double Total(EventStatistics spike, long paths) => spike.MeanFirstTime * spike.Probability(^1) * paths;
        Assert.Equal(Total(old.Event("Spike"), old.Paths) + Total(rest, Paths - old.Paths), Total(mixed.Event("Spike"), Paths), 1e-9);
    }
}
