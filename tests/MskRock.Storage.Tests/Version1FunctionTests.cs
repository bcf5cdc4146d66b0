using MskRock.Storage.Tests.Problems;

namespace MskRock.Storage.Tests;

/// <summary>MskRock 0.1.0 wrote these files with the library's Exp, Log and Pow, whose last bits are not those of our own.</summary>
public sealed class Version1FunctionTests : IDisposable
{
    private const int Paths = 400;
    private static readonly SolverOptions Options = new() { StepSize = 1.0 / 64, Seed = 5, OnWarning = _ => { } };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // Each file is the checkpoint of a run of 400 paths that was cancelled on the way, and so also a shard.
    [Theory]
    [InlineData("version-1-functions.mskrock")]
    [InlineData("version-1-functions-network.mskrock")]
    public void ACheckpointResumesAndMerges(string name)
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Data", name), scratch["run"]);
        Ensemble old = Ensemble.Load(scratch["run"]), whole = Solve(Paths, Options);
        Assert.InRange(old.Paths, 1, Paths - 1);

        Ensemble merged = Ensemble.Merge(old, Solve(Paths - old.Paths, Options with { FirstPath = old.Paths }));
        Ensemble resumed = Solve(Paths, Options with { CheckpointPath = scratch["run"] });
        Assert.All([merged, resumed], mixed =>
        {
            Assert.Equal(Paths, mixed.Paths);
            Assert.Contains(mixed.Warnings, warning => warning.Contains("versions are mixed"));
            Assert.Equal(1, mixed.Mean(0)[0] / whole.Mean(0)[0], 1e-12);
        });

        Ensemble Solve(long paths, SolverOptions options) => name.Contains("network")
            ? new Arrhenius().SolveEnsemble(new Arrhenius().InitialState, 0, 1, paths, options)
            : new Repressed().SolveEnsemble([1], 0, 1, paths, options);
    }
}
