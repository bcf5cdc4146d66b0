using MskRock.Storage.Tests.Problems;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

/// <summary>At t = 1, each component of <see cref="Drifting"/> is normal, with its scale as the mean and a third of it as the spread.</summary>
public sealed class ObservableTests : IDisposable
{
    private const int Paths = 2000;

    private static readonly Dictionary<string, Pair> Pairs = new()
    {
        ["thresholds"] = new(Above(1000), Above(2000)),
        ["close thresholds"] = new(Above(1500), Above(1502)),
        ["thresholds in the tail"] = new(Above(2800), Above(3000)),
        ["a threshold that is never reached"] = new(Above(1e4), Above(2800)),
        ["tiny thresholds"] = new(Above(1e-20), Above(1.01e-20), Scale: 1e-20),
        ["huge thresholds"] = new(Above(1e30), Above(1.01e30), Scale: 1e30),
        ["negative thresholds"] = new(Above(-1000), Above(-1010), Scale: -1500),
        ["windows"] = new(Within(1000, 1200), Within(1400, 1600)),
        ["a window's far edge"] = new(Within(1000, 1200), Within(1000, 1205)),
        ["narrow windows"] = new(Within(1500, 1505), Within(1600, 1605), FilesTell: false),
        ["a narrow window's edge"] = new(Within(1500, 1505), Within(1500, 1508), FilesTell: false),
        ["an empty window"] = new(Within(9000, 9100), Within(1500, 1600), FilesTell: false),
        ["both high"] = new(When(x => x[0] > 1200 && x[1] > 1700), When(x => x[0] > 1200 && x[1] > 1710)),
        ["one high and one low"] = new(When(x => x[0] > 1200 && x[1] < 1700), When(x => x[0] > 1210 && x[1] < 1700)),
        ["either high"] = new(When(x => x[0] > 2200 || x[1] > 2000), When(x => x[0] > 2200 || x[1] > 2010)),
        ["a sum"] = new(When(x => x[0] + x[1] > 3000), When(x => x[0] + x[1] > 3005)),
        ["another component"] = new(Above(1000), When(x => x[1] > 1000)),
        ["payoffs"] = new((t, x) => Math.Max(x[0] - 1000, 0), (t, x) => Math.Max(x[0] - 1001, 0)),
        ["caps"] = new((t, x) => Math.Min(x[0], 2800), (t, x) => Math.Min(x[0], 2900)),
        ["a truncated mean"] = new((t, x) => x[0] > 1500 ? x[0] : 0, (t, x) => x[0] > 1502 ? x[0] : 0),
    };

    private readonly Scratch scratch = new();

    private delegate bool Condition(ReadOnlySpan<double> x);

    public static TheoryData<string> Kinds => [.. Pairs.Keys];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ACheckpointOfAnotherObservableIsRefused(string kind)
    {
        Pair pair = Pairs[kind];
        foreach ((StateFunction old, StateFunction changed, string file) in
            new[] { (pair.One, pair.Other, scratch["one"]), (pair.Other, pair.One, scratch["other"]) })
        {
            Ensemble stored = Run(old, pair.Scale, checkpoint: file);
            Assert.NotEqual(stored.Observables.Mean(0)[0], Run(changed, pair.Scale).Observables.Mean(0)[0]);
            Assert.Contains(
                "Observables[0]", Assert.Throws<InvalidOperationException>(() => Run(changed, pair.Scale, checkpoint: file)).Message);
            Assert.Equal(stored.Bytes(), Run(old, pair.Scale, checkpoint: file).Bytes());
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ShardsOfAnotherObservableAreRefused(string kind)
    {
        Pair pair = Pairs[kind];
        (Ensemble one, Ensemble other) = (Run(pair.One, pair.Scale), Run(pair.Other, pair.Scale, Paths));
        Refused(one, other);
        Refused(Stored(one), other);
        Refused(one, Stored(other));
        if (pair.FilesTell)
        {
            Refused(Stored(one), Stored(other));
            Refused(Stored(Ensemble.Merge(one, Run(pair.One, pair.Scale, 2 * Paths))), Stored(other));
        }

        static void Refused(params Ensemble[] shards) =>
            Assert.Contains("Observables[0]", Assert.Throws<ArgumentException>(() => Ensemble.Merge(shards)).Message);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheSameObservablePassesWithAnotherMathLibrary(string kind)
    {
        Pair pair = Pairs[kind];
        double Elsewhere(double t, ReadOnlySpan<double> x) => pair.One(t, [Math.BitIncrement(x[0]), Math.BitDecrement(x[1])]);
        Ensemble here = Run(pair.One, pair.Scale, checkpoint: scratch["run"]);
        (Ensemble there, Ensemble single) = (Run(Elsewhere, pair.Scale, Paths), Run(Elsewhere, pair.Scale, 2 * Paths, paths: 1));

        Assert.Equal(Paths, Run(Elsewhere, pair.Scale, checkpoint: scratch["run"]).Paths);
        Assert.Equal((2 * Paths) + 1, Ensemble.Merge(here, there, single).Paths);
        Assert.Equal((2 * Paths) + 1, Ensemble.Merge(Stored(single), Stored(here), Stored(there)).Paths);
    }

    [Fact]
    public void TwoShardsThatDifferAreRefusedBehindOneThatCannotTell() => Assert.Throws<ArgumentException>(() => Ensemble.Merge(
        Stored(Run(Within(1000, 1200), 1500, 2 * Paths, paths: 1)),
        Stored(Run(Within(1000, 1200), 1500)),
        Stored(Run(Within(1000, 1205), 1500, Paths))));

    [Fact]
    public void FilesShowAThresholdThatCountsOnlyAtAnEarlierTime()
    {
        static Ensemble Early(double threshold, long first) => Stored(new Drifting().SolveEnsemble([0, 0], 0, 1, Paths, new SolverOptions
        {
            StepSize = 0.5,
            SaveAt = [0.5],
            FirstPath = first,
            Observables = [(t, x) => t < 1 && x[0] > threshold ? 1 : 0],
        }));

        Assert.Equal(2 * Paths, Ensemble.Merge(Early(1000, 0), Early(1000, Paths)).Paths);
        Assert.Throws<ArgumentException>(() => Ensemble.Merge(Early(1000, 0), Early(1010, Paths)));
    }

    [Fact]
    public void AThresholdThatChangedInsideOneClosureIsSeen()
    {
        double threshold = 1000;
        double Exceeds(double t, ReadOnlySpan<double> x) => x[0] > threshold ? 1 : 0;
        Ensemble before = Run(Exceeds, 1500);
        threshold = 2000;
        Assert.Throws<ArgumentException>(() => Ensemble.Merge(before, Run(Exceeds, 1500, Paths)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AnObservableWithoutAJumpIsNotSearchedForOne(double slope)
    {
        int calls = 0;
        Ensemble result = Run((t, x) => (0 * Interlocked.Increment(ref calls)) + (slope * x[0]), 1500);
        Assert.Equal(Paths, calls);
        result.Bytes();

        // The probes around x0, and two corners.
        Assert.Equal(Paths + 64 + 2, calls);
    }

    [Fact]
    public void AFileDoesNotGrowWithThePaths() =>
        Assert.InRange(Run(Above(1000), 1500, paths: 50 * Paths).Bytes().Length, 1, 1.2 * Run(Above(1000), 1500).Bytes().Length);

    private static StateFunction When(Condition condition) => (t, x) => condition(x) ? 1 : 0;

    private static StateFunction Above(double threshold) => When(x => x[0] > threshold);

    private static StateFunction Within(double low, double high) => When(x => x[0] > low && x[0] < high);

    private static Ensemble Stored(Ensemble ensemble) => Load(ensemble.Bytes());

    private static Ensemble Run(StateFunction observable, double scale, long first = 0, long paths = Paths, string? checkpoint = null)
    {
        var options = new SolverOptions { StepSize = 1, FirstPath = first, Observables = [observable], CheckpointPath = checkpoint };
        return new Drifting { Scales = [scale, scale] }.SolveEnsemble([0, 0], 0, 1, paths, options);
    }

    /// <param name="FilesTell">Whether two files show the difference, with neither function at hand.</param>
    private sealed record Pair(StateFunction One, StateFunction Other, double Scale = 1500, bool FilesTell = true);
}
