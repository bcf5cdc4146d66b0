using System.Diagnostics;
using System.Globalization;
using MskRock.Worker;
using static MskRock.Storage.Tests.Helpers;

namespace MskRock.Storage.Tests;

public sealed class CheckpointTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Pendulum problem = new();

    private string RunFile => scratch["run"];

    private SolverOptions Options => Pendulum.Options with { CheckpointPath = RunFile };

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AProcessThatIsKilledAgainAndAgainEndsWithTheBitsOfAnUnbrokenRun()
    {
        string[] arguments = ["solve", "0", "4000", RunFile];
        long reached = 0;
        foreach (double fraction in (double[])[0.05, 0.2, 0.35, 0.5])
        {
            // The worker spends most of its time writing checkpoints, so that is where most kills land.
            using Process worker = StartWorker(arguments);
            while (double.Parse(worker.StandardOutput.ReadLine(), CultureInfo.InvariantCulture) < Math.Max(
                fraction, (reached / 4000.0) + 0.05))
            {
            }

            worker.Kill();
            worker.WaitForExit();
            long now = Ensemble.Load(RunFile).Attempted();
            Assert.InRange(now, reached + 1, 3999);
            reached = now;
        }

        using Process last = StartWorker(arguments);
        Assert.Contains("done", last.StandardOutput.ReadToEnd());
        Assert.Equal(Shard(0, 4000).Bytes(), File.ReadAllBytes(RunFile));
        Assert.Equal(["run"], scratch.Names);
    }

    [Fact]
    public void DistributionsAndCovariancesResumeToTheSameBits()
    {
        SolverOptions options = Options with { Distributions = true, Covariances = true, KeepPaths = false, StepSize = 0.1 };
        using var cancellation = new CancellationTokenSource();
        var canceller = new OnProgress(fraction => (fraction > 0.6 ? cancellation : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => problem.Run(20_000, options with { Progress = canceller }, cancellation.Token));
        Assert.InRange(Ensemble.Load(RunFile).Paths, 9000, 15_000);
        Assert.Equal(
            problem.Run(20_000, options with { CheckpointPath = null, MaxDegreeOfParallelism = 1 }).Bytes(),
            problem.Run(20_000, options with { MaxDegreeOfParallelism = 3 }).Bytes());
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.012)]
    public void ACancelledRunGoesOnWithOtherThreadsAndRedoesNothing(double target)
    {
        SolverOptions options = Options with { TargetStandardError = target, MaxDegreeOfParallelism = 1 };
        using var cancellation = new CancellationTokenSource();
        var canceller = new OnProgress(fraction => (fraction > 0.1 ? cancellation : null)?.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => problem.Run(3001, options with { Progress = canceller }, cancellation.Token));
        Ensemble partial = Ensemble.Load(RunFile);
        Assert.Contains(partial.Warnings, warning => warning.Contains("checkpoint with 304 of 3,001 paths"));

        List<double> reports = [];
        Ensemble resumed =
            problem.Run(3001, options with { MaxDegreeOfParallelism = 3, Vectorize = false, Progress = new OnProgress(reports.Add) });
        Assert.Equal(problem.Run(3001, options with { CheckpointPath = null }).Bytes(), resumed.Bytes());
        Assert.True(reports[0] > 0.1);

        reports.Clear();
        Assert.Equal(resumed.Bytes(), problem.Run(3001, options with { Progress = new OnProgress(reports.Add) }).Bytes());
        Assert.Equal([1], reports);
    }

    [Fact]
    public void TheFileOfAnotherRunIsRefusedAndKept()
    {
        byte[] bytes = problem.Run(16, Options).Bytes();
        Refused("Rate is 500 in the file, but 501 now", () => new Pendulum { Rate = 501 }.Run(16, Options));
        Refused("Seed", () => problem.Run(16, Options with { Seed = 1 }));
        Refused("16 paths from FirstPath 0, not 32 from 0", () => problem.Run(32, Options));
        Refused("not 16 from 16", () => problem.Run(16, Options with { FirstPath = 16 }));
        Refused("target", () => problem.Run(16, Options with { TargetStandardError = 1 }));
        Refused("Observables[0]", () => problem.Run(16, Options with { Observables = [(t, x) => x[0]] }));

        void Refused(string reason, Action run)
        {
            Assert.Contains(reason, Assert.Throws<InvalidOperationException>(run).Message);
            Assert.Equal(bytes, File.ReadAllBytes(RunFile));
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("My thesis")]
    public void AFileThatIsNoCheckpointIsRefusedAndKept(string text)
    {
        File.WriteAllText(RunFile, text);
        Assert.Throws<InvalidDataException>(() => problem.Run(16, Options));
        Assert.Equal(text, File.ReadAllText(RunFile));
    }

    [Fact]
    public void TwoRunsCannotShareAFile()
    {
        Exception second = null;
        problem.Run(8, Options with { Progress = new OnProgress(_ => second = Record.Exception(() => problem.Run(8, Options))) });
        Assert.Contains("in use", Assert.IsType<IOException>(second).Message);
    }

    [Fact]
    public void AFailedWriteIsAWarningAndLosesNoResult()
    {
        List<string> warnings = [];
        var obstruct = new OnProgress(_ => Directory.CreateDirectory(RunFile + ".partial"));
        Ensemble result = problem.Run(64, Options with { Progress = obstruct, OnWarning = warnings.Add });

        Assert.Equal(Shard(0, 64).Bytes(), result.Bytes());
        Assert.Contains(warnings, warning => warning.Contains("could not be written"));
        Assert.Contains("only begun", Assert.Throws<SolverException>(() => Ensemble.Load(RunFile).Mean(0).Length).Message);
    }

    [Fact]
    public void BadOptionsWriteNothing()
    {
        Assert.Throws<ArgumentException>(() => problem.Run(8, Options with { CheckpointPath = "" }));
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.Run(8, Options with { CheckpointInterval = TimeSpan.FromSeconds(-1) }));
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.Run(0, Options));
        Assert.Empty(scratch.Names);
    }
}
