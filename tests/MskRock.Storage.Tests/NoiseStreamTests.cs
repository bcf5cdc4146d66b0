using MskRock.Worker;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

public sealed class NoiseStreamTests
{
    private static readonly SolverOptions Fast = Pendulum.Options with { NoiseStream = NoiseStream.Fast };

    [Fact]
    public void StoredShardsOfTheFastStreamMergeToItsWholeRun()
    {
        var merged = Ensemble.Merge(Load(new Pendulum().Run(20, Fast).Bytes()), new Pendulum().Run(30, Fast with { FirstPath = 20 }));
        Assert.True(Agreement.ToRounding(new Pendulum().Run(50, Fast), merged, 0));
        Assert.NotEqual(Shard(0, 50).Mean(0)[1], merged.Mean(0)[1]);
    }

    [Fact]
    public void AFileThatNamesNoStreamIsOfThePortableOne()
    {
        var old = Ensemble.Load(Path.Combine(AppContext.BaseDirectory, "Data", "version-3.mskrock"));
        Ensemble fast = new Spiker().Run(8, Spiker.Options with { FirstPath = 200, NoiseStream = NoiseStream.Fast, OnWarning = _ => { } });
        Assert.Contains("NoiseStream is Portable in shard 0, but Fast in shard 1", Assert.Throws<ArgumentException>(() => Ensemble.Merge(old, fast)).Message);
        Assert.Contains("NoiseStream is Fast in shard 0, but Portable in shard 1", Assert.Throws<ArgumentException>(() => Ensemble.Merge(fast, old)).Message);
        Assert.DoesNotContain(Shard(0, 1).Data.Identity.Facts, fact => fact.Name == "NoiseStream");
    }

    [Fact]
    public void ACheckpointResumesOnlyOnItsOwnStream()
    {
        using var scratch = new Scratch();
        SolverOptions options = Fast with { CheckpointPath = scratch["run"] };
        byte[] first = new Pendulum().Run(20, options).Bytes();
        Assert.Contains("NoiseStream is Fast in the file, but Portable now", Assert.Throws<InvalidOperationException>(
            () => new Pendulum().Run(20, options with { NoiseStream = NoiseStream.Portable })).Message);
        Assert.Equal(first, new Pendulum().Run(20, options).Bytes());
    }

    [Fact]
    public void AValueThatNamesNoStreamIsRefused() => Assert.Contains("NoiseStream.Portable or NoiseStream.Fast", Assert.Throws<ArgumentOutOfRangeException>(
        () => new Pendulum().Run(1, Fast with { NoiseStream = (NoiseStream)2 })).Message);
}
