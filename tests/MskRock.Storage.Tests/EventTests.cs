using System.Globalization;
using MskRock.Worker;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

/// <summary>Event statistics through files, shards, checkpoints and CSV.</summary>
public sealed class EventTests : IDisposable
{
    private const int Paths = 400;
    private static readonly Lazy<Ensemble> Whole = new(() => new Spiker().Run(Paths, Spiker.Options));
    private readonly Scratch scratch = new();

    private static SolverOptions OnTheGrid => Spiker.Options with { Grid = Whole.Value.Grid };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheyAreThoseOfThePathsSolvedAlone()
    {
        double[][] spikes = [.. Enumerable.Range(0, Paths).Select(path => new Spiker().Solve([0], 0, 2, OnTheGrid with { FirstPath = path }).Events
            .Where(each => each.Name == "Spike").Select(each => each.Time).ToArray())];
        double[] firsts = [.. spikes.Where(times => times.Length > 0).Select(times => times[0])];
        double mean = firsts.Average(), spread = Math.Sqrt(firsts.Sum(time => (time - mean) * (time - mean)) / (firsts.Length - 1));
        Assert.InRange(firsts.Length, 100, Paths - 20);
        double[] expected = [firsts.Count(time => time <= 1) / (double)Paths, spikes.Average(times => times.Length), mean, spread];
        Assert.Equal(expected, Figures(Load(Whole.Value.Bytes()), "Spike"), (a, b) => Math.Abs(a - b) < 1e-13);
    }

    [Fact]
    public void ShardsMergeToTheWholeRun()
    {
        Ensemble merged = Ensemble.Merge(Load(new Spiker().Run(277, OnTheGrid with { FirstPath = 123 }).Bytes()), new Spiker().Run(123, OnTheGrid));
        Assert.Equal(Figures(Whole.Value, "Silenced"), Figures(merged, "Silenced"), (a, b) => Math.Abs(a - b) < 1e-13);
        Assert.Equal((Verdict.Verified, Verdict.Verified), (Whole.Value.Accuracy.Verdict, merged.Accuracy.Verdict));
    }

    [Fact]
    public void ACheckpointResumesToTheSameBytes()
    {
        using var stop = new CancellationTokenSource();
        SolverOptions options = OnTheGrid with { CheckpointPath = scratch["run"], MaxDegreeOfParallelism = 1 };
        var interrupt = new OnProgress(fraction => (fraction > 0.3 ? stop : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => new Spiker().Run(Paths, options with { Progress = interrupt }, stop.Token));
        Assert.InRange(Ensemble.Load(scratch["run"]).Paths, 1, Paths - 1);
        Assert.Equal(Whole.Value.Bytes(), new Spiker().Run(Paths, options).Bytes());
    }

    [Fact]
    public void TheCsvHasFourColumnsForEach()
    {
        using var text = new StringWriter();
        Whole.Value.WriteCsv(text, ["v"]);
        string[][] rows = [.. text.ToString().TrimEnd().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(["probability(Spike)", "count(Spike)", "mean_first(Spike)", "sd_first(Spike)", "probability(Silenced)"], rows[0][4..9]);
        string[] cells = [rows[1][4], .. rows[2][5..8]];
        Assert.Equal(Figures(Whole.Value, "Spike"), cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)));
    }

    private static double[] Figures(Ensemble ensemble, string name)
    {
        EventStatistics each = ensemble.Event(name);
        return [each.Probability(0), each.MeanCount(1), each.MeanFirstTime, each.FirstTimeStandardDeviation];
    }
}
