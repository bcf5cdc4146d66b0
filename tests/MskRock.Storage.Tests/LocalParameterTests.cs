namespace MskRock.Storage.Tests;

/// <summary>
/// The tool of MskRock 0.2.0 wrote the files version-2-locals-*.mskrock from Problems/locals.xml, when a kinetic law's own parameters
/// were still literals. They are never made again.
/// </summary>
public sealed class LocalParameterTests : IDisposable
{
    private static readonly SolverOptions Options = new() { SaveAt = [0, 0.5], OnWarning = _ => { } };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AStoredShardMergesWithANewOne()
    {
        // That tool printed these for all 128 paths.
        var merged = Ensemble.Merge(Ensemble.Load(Stored("shard")), SecondShard(new Model()));
        Assert.Equal(282.8454032755995, merged.Mean(^1)[0], 1e-9);
        Assert.Equal(9.482940421614435, merged.StandardDeviation(^1)[1], 1e-9);
    }

    [Fact]
    public void AShardWithAnotherValueDoesNot() => Assert.Contains(
        "turn_k = 0.6",
        Assert.Throws<ArgumentException>(() => Ensemble.Merge(Ensemble.Load(Stored("shard")), SecondShard(new Model { turn_k = 0.6 }))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void AStoredCheckpointResumes()
    {
        File.Copy(Stored("checkpoint"), scratch["run"]);
        var model = new Model();
        Ensemble resumed = model.SolveEnsemble(model.InitialState, 0, 1, 1_000_000, Options with { CheckpointPath = scratch["run"] });

        // A is made at the rate 50 and lost at 0.5·A, from 400.
        double exact = 100 + (300 * Math.Exp(-0.5));
        Assert.Equal(1_000_000, resumed.Paths);
        Assert.Equal(exact, resumed.Mean(^1)[0], 1e-3 * exact);
    }

    private static string Stored(string kind) => Path.Combine(AppContext.BaseDirectory, "Data", $"version-2-locals-{kind}.mskrock");

    private static Ensemble SecondShard(Model model) =>
        model.SolveEnsemble(model.InitialState, 0, 1, 64, Options with { StepSize = 0.01, FirstPath = 64 });
}
