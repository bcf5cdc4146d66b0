namespace MskRock.Tests.Tolerance;

public class GridTests
{
    private static readonly SolverOptions Options = new() { Seed = 42, Tolerance = 0.05, SaveAt = [0.3], KeepPaths = true, OnWarning = _ => { } };
    private static readonly DrivenByFastNoise Problem = new(500);
    private static readonly Lazy<Ensemble> Many = new(() => Problem.SolveEnsemble([0, 0], 0, 1, 300, Options));

    [Fact]
    public void ThePlanDependsOnNeitherThreadsNorLanesNorTheNumberOfPaths()
    {
        Ensemble few = Problem.SolveEnsemble([0, 0], 0, 1, 5, Options with { FirstPath = 15, MaxDegreeOfParallelism = 1, Vectorize = false });
        Assert.Equal(Many.Value.Grid.Rung.Numbers(), few.Grid.Rung.Numbers());
        Assert.Equal(Many.Value.PathState(17, ^1), few.PathState(17, ^1));
    }

    [Fact]
    public void AGridReplaysAPathAndKeepsItsEvidence()
    {
        Solution path = Problem.Solve([0, 0], 0, 1, Options with { FirstPath = 17, Grid = Many.Value.Grid });
        Assert.Equal(Many.Value.PathState(17, ^1), path.Final);
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
        Assert.Equal(path.Final, Problem.Solve([0, 0], 0, 1, Options with { FirstPath = 17, Grid = Many.Value.Grid, SaveAt = [] }).Final);
    }

    [Fact]
    public void AGridOfOtherParametersIsUsedButNotVouchedFor()
    {
        Solution path = new DrivenByFastNoise(600).Solve([0, 0], 0, 1, Options with { Grid = Many.Value.Grid });
        Assert.Equal(Many.Value.Grid.Steps, path.Grid.Steps);
        Assert.False(path.Accuracy.Passed);
        Assert.Contains("not verified", Assert.Single(path.Warnings));
    }

    [Fact]
    public void AGridThatDoesNotFitIsRefused()
    {
        SolverOptions given = Options with { Grid = Many.Value.Grid };
        Refuses("interval from 0 to 1", () => Problem.Solve([0, 0], 0, 2, given));
        Refuses("saved time 0.4", () => Problem.Solve([0, 0], 0, 1, given with { SaveAt = [0.4] }));
        Refuses("breakpoint 0.7", () => Problem.Solve([0, 0], 0, 1, given with { Breakpoints = [0.7] }));
        Refuses("both set", () => Problem.Solve([0, 0], 0, 1, given with { StepSize = 0.1 }));
        Method other = Many.Value.Statistics.Method == Method.SkRock ? Method.SecondOrder : Method.SkRock;
        Refuses("another scheme", () => Problem.Solve([0, 0], 0, 1, given with { Method = other }));
    }

    [Fact]
    public void AStepSizeMeansNoGridAndNoReport()
    {
        Ensemble ensemble = Problem.SolveEnsemble([0, 0], 0, 1, 8, Options with { StepSize = 0.01 });
        Assert.Equal((null, null, Method.MskRock), (ensemble.Grid, ensemble.Accuracy, ensemble.Statistics.Method));
    }

    [Fact]
    public void TheVarianceAtUnevenSavedTimesIsT()
    {
        const int paths = 20_000;
        Ensemble ensemble = new Wiener().SolveEnsemble([0], 3, 5, paths, new() { SaveAt = [3, 3.001, 3.7, Math.BitIncrement(3.7)] });
        Assert.All(ensemble.Times.Index(), each =>
            Assert.Equal(each.Item - 3, Math.Pow(ensemble.StandardDeviation(each.Index)[0], 2), 4 * (each.Item - 3) * Math.Sqrt(2.0 / paths)));
    }

    [Fact]
    public void ThePilotShowsProgressAndCanBeCancelled()
    {
        using var stop = new CancellationTokenSource();
        List<double> reports = [];
        Problem.SolveEnsemble([0, 0], 0, 1, 64, Options with { Progress = new Receiver(reports.Add) });
        Assert.Equal(reports.Order(), reports);
        Assert.Contains(reports, fraction => fraction is > 0 and < 0.2);
        Assert.Equal(1, reports[^1]);
        Assert.ThrowsAny<OperationCanceledException>(
            () => Problem.SolveEnsemble([0, 0], 0, 1, 64, Options with { Progress = new Receiver(_ => stop.Cancel()) }, stop.Token));
    }

    [Fact]
    public void ALargeSystemWithManySavedTimesIsComparedOnASample()
    {
        const int cells = 2000;
        double[] start = [.. Enumerable.Range(0, cells).Select(i => 2 + Math.Cos(Math.PI * (i + 0.5) / 20))];
        Solution path = new Rod(cells, refinement: 1).Solve(start, 0, 40, new() { SaveAt = [.. Enumerable.Range(1, 200).Select(k => k / 5.0)] });
        Assert.Equal(2 + (start[0] - 2) * Math.Exp(-40 * 4 * Math.Pow(Math.Sin(Math.PI / 40), 2)), path.Final[0], 0.03);
        Assert.Contains("one component in 2", path.Accuracy.ToString());
    }

    private static void Refuses(string message, Action action) => Assert.Contains(message, Assert.ThrowsAny<ArgumentException>(action).Message);

    private sealed class Receiver(Action<double> receive) : IProgress<double>
    {
        public void Report(double value) => receive(value);
    }
}
