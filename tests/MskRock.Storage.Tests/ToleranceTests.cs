using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

/// <summary>Runs without a step size, through files, shards and checkpoints.</summary>
public sealed partial class ToleranceTests : IDisposable
{
    private const int Paths = 600;
    private static readonly SolverOptions Options = new() { Seed = 9, Tolerance = 0.05, SaveAt = [0.5], Observables = [(t, x) => x[1] * x[1]] };
    private static readonly Lazy<Ensemble> Whole = new(() => Solve(Paths, Options));
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AFileHoldsTheGridAndTheReport()
    {
        Ensemble loaded = Load(Whole.Value.Bytes());
        Assert.Equal(Whole.Value.Bytes(), loaded.Bytes());
        Assert.Equal((Whole.Value.Accuracy.ToString(), Whole.Value.Statistics.Method), (loaded.Accuracy.ToString(), loaded.Statistics.Method));
        Assert.Equal(Whole.Value.Bytes(), Solve(Paths, Options with { Grid = loaded.Grid }).Bytes());
    }

    [Fact]
    public void ShardsMergeToTheWholeRunAndItsReport()
    {
        Ensemble merged = Ensemble.Merge(
            Load(Solve(477, Options with { FirstPath = 123 }).Bytes()), Solve(123, Options with { Grid = Whole.Value.Grid }));
        Assert.Equal(Whole.Value.Mean(^1)[1], merged.Mean(^1)[1], 1e-13);
        Assert.Contains("the run added 32 of its own", merged.Accuracy.ToString());
        Assert.Equal(Whole.Value.Accuracy.ToString(), merged.Accuracy.ToString());
    }

    [Fact]
    public void ShardsOfAnotherToleranceOrOfAStepSizeAreRefused()
    {
        Assert.Contains("Tolerance", Refusal(Options with { Tolerance = 0.1 }));
        Assert.Contains("StepSize", Refusal(Options with { StepSize = 0.01 }));

        static string Refusal(SolverOptions other) =>
            Assert.Throws<ArgumentException>(() => Ensemble.Merge(Whole.Value, Solve(8, other with { FirstPath = Paths }))).Message;
    }

    [Fact]
    public void ACheckpointGoesOnWithItsGridAndWithoutAnotherPilot()
    {
        using var stop = new CancellationTokenSource();
        SolverOptions options = Options with { CheckpointPath = scratch["run"], MaxDegreeOfParallelism = 1 };
        var interrupt = new OnProgress(fraction => (fraction > 0.6 ? stop : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => Solve(Paths, options with { Progress = interrupt }, stop.Token));
        Assert.InRange(Ensemble.Load(scratch["run"]).Paths, 1, Paths - 1);
        Assert.Contains("Tolerance", Assert.Throws<InvalidOperationException>(() => Solve(Paths, options with { Tolerance = 0.1 })).Message);

        List<double> reports = [];
        Assert.Equal(Whole.Value.Bytes(), Solve(Paths, options with { Progress = new OnProgress(reports.Add) }).Bytes());
        Assert.True(reports[0] > 0.4, "A pilot ran again.");
    }

    [Fact]
    public void ATargetForTheStandardErrorStopsTheRun()
    {
        Ensemble ensemble = Solve(1_000_000, Options with { TargetStandardError = 0.01 });
        Assert.InRange(ensemble.Paths, 128, 20_000);
        Assert.InRange(ensemble.Observables.StandardError(^1)[0], 0, 0.01);
        Assert.True(ensemble.Accuracy.Passed);
    }

    private static Ensemble Solve(long paths, SolverOptions options, CancellationToken cancellation = default) =>
        new Follower().SolveEnsemble([0, 1], 0, 1, paths, options, cancellation);

    [SdeProblem(Dimension = 2)]
    private sealed partial class Follower
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 300 * (x[1] - x[0]);

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (3, 0.3);
    }
}
