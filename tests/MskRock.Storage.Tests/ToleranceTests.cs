using MskRock.CompilerServices;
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
        Assert.Equal(Whole.Value.Observables.StepError(0), loaded.Observables.StepError(0));
        Assert.Equal(["follower", "leader"], loaded.Names);
        Assert.Equal(Whole.Value.Bytes(), Solve(Paths, Options with { Grid = loaded.Grid }).Bytes());
    }

    [Fact]
    public void ShardsMergeToTheWholeRunAndItsReport()
    {
        Ensemble merged = Ensemble.Merge(
            Load(Solve(477, Options with { FirstPath = 123 }).Bytes()), Solve(123, Options with { Grid = Whole.Value.Grid }));
        Assert.Equal(Whole.Value.Mean(^1)[1], merged.Mean(^1)[1], 1e-13);
        Assert.Equal(Verdict.Verified, merged.Accuracy.Verdict);
        Assert.InRange(merged.StepError(^1)[1] / Whole.Value.StepError(^1)[1], 0.5, 2);
    }

    // Data/version-2-shard.mskrock holds the first 300 paths, as MskRock 0.2.0 solved them. It is never made again.
    [Fact]
    public void AShardOfAnEarlierReleaseMergesOnAnotherGridAndKeepsTheWeakerVerdict()
    {
        var old = Ensemble.Load(Path.Combine(AppContext.BaseDirectory, "Data", "version-2-shard.mskrock"));
        Ensemble fresh = Solve(300, Options with { FirstPath = 300 }), merged = Load(Ensemble.Merge(old, fresh).Bytes());
        Assert.NotEqual(old.Grid.Rung.Numbers(), fresh.Grid.Rung.Numbers());
        Assert.Equal((Verdict.Verified, Verdict.Undecided, true), (fresh.Accuracy.Verdict, merged.Accuracy.Verdict, merged.Accuracy.Passed));
        Assert.Equal((old.Mean(^1)[1] + fresh.Mean(^1)[1]) / 2, merged.Mean(^1)[1], 1e-14);
        Assert.Equal(Math.Max(old.StepError(^1)[1], fresh.StepError(^1)[1]), merged.StepError(^1)[1]);
        Assert.Equal(fresh.Names, merged.Names);
        Assert.Equal(608, Ensemble.Merge(merged, Solve(8, Options with { FirstPath = 600 })).Paths);
        Assert.Throws<ArgumentException>(() => Ensemble.Merge(old, Solve(8, Options with { FirstPath = 300, Tolerance = 0.2 })));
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
    public void ACheckpointThatIsInterruptedWhilePairsAreAddedEndsWithTheSameBits()
    {
        // The observable is flat while the plan is made, so the share of pairs that the plan suggests does not decide.
        (long calls, long stopAt, double frequency) = (0, long.MaxValue, 0);
        using var stop = new CancellationTokenSource();
        double Counted(double t, ReadOnlySpan<double> x)
        {
            (++calls == stopAt ? stop : null)?.Cancel();
            return Math.Sin(frequency * x[1]);
        }

        SolverOptions options = Options with { Observables = [Counted], MaxDegreeOfParallelism = 1 };
        var plan = (Ladder.Plan)Solve(1, options).Grid;
        frequency = 300;
        options = options with { Grid = new Ladder.Plan(plan.Rung, plan.Evidence, ((Ladder.Plan)Solve(1, options with { Grid = plan }).Grid).Subject) };
        calls = 0;
        Ensemble whole = Solve(Paths, options);
        (stopAt, calls) = (calls - 40, 0);
        Assert.ThrowsAny<OperationCanceledException>(() => Solve(Paths, options with { CheckpointPath = scratch["run"] }, stop.Token));
        Assert.Equal(Paths, Ensemble.Load(scratch["run"]).Paths);
        Assert.Equal(whole.Bytes(), Solve(Paths, options with { CheckpointPath = scratch["run"] }).Bytes());
    }

    [Fact]
    public void EveryKindOfWarningSurvivesAMerge()
    {
        Ensemble Shard(int first, params Warning[] remarks) =>
            Load(new Ensemble(Solve(4, Options with { FirstPath = first, Grid = Whole.Value.Grid }).Data with { Remarks = remarks }).Bytes());
        Ensemble merged = Ensemble.Merge(
            Shard(0, new Warning(WarningCode.Runaway, "A fell to -5.")),
            Shard(4, new Warning(WarningCode.Runaway, "A fell to -7.")),
            Shard(8, new Warning(WarningCode.RareSpecies, "B is rare.")));
        Assert.Equal(["A fell to -5. (MSK207)", "B is rare. (MSK208)"], merged.Warnings);
    }

    [Fact]
    public void ATargetForTheStandardErrorStopsTheRun()
    {
        Ensemble ensemble = Solve(1_000_000, Options with { TargetStandardError = 0.01 });
        Assert.InRange(ensemble.Paths, 128, 20_000);
        Assert.InRange(ensemble.Observables.StandardError(^1)[0], 0, 0.01);
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
    }

    private static Ensemble Solve(long paths, SolverOptions options, CancellationToken cancellation = default) =>
        new Follower().SolveEnsemble([0, 1], 0, 1, paths, options, cancellation);

    [SdeProblem(Dimension = 2, Names = ["follower", "leader"])]
    private sealed partial class Follower
    {
        private void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 300 * (x[1] - x[0]);

        private void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (3, 0.3);
    }
}
