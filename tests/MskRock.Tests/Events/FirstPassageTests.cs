using MskRock.Samples.Switching;

namespace MskRock.Tests.Events;

/// <summary>Crossings by noisy paths, against closed forms.</summary>
public class FirstPassageTests
{
    private static readonly SolverOptions Options = new() { Seed = 7, OnWarning = Assert.Fail };

    // From 0, the exit time has the mean tanh 1 and the variance tanh 1 − sech² 1.
    private static readonly double MeanExit = Math.Tanh(1), ExitSpread = Math.Sqrt(Math.Tanh(1) - Math.Pow(Math.Cosh(1), -2));

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void MeanExitTimeIsWithinOnePercent(double stepSize)
    {
        // Three standard errors are 0.99 % of the mean.
        const int paths = 55_000;
        Ensemble many = new DriftingWalk().SolveEnsemble([0], 0, 16, paths, Options with { StepSize = stepSize });
        EventStatistics exit = many.Event("Exit");
        Assert.Equal(MeanExit, exit.MeanFirstTime, 0.01 * MeanExit);
        Assert.Equal(ExitSpread, exit.FirstTimeStandardDeviation, 0.02 * ExitSpread);
        Assert.Equal((paths, 1, 1), (many.Paths, exit.Probability(^1), exit.MeanCount(^1)));

        // Stopped paths stay in the statistics, at ±1.
        Assert.Equal(MeanExit, many.Mean(^1)[0], 4 * many.StandardError(^1)[0]);
        Assert.Equal((0, double.NaN), (many.Event("Passage").Probability(^1), many.Event("Passage").MeanFirstTime));
    }

    [Fact]
    public void LevelThatPathsCrossAgainAndAgainHasItsProbability()
    {
        // The scale function e^(−2x) gives the chance of reaching 1/2 before −1.
        const int paths = 4000;
        Ensemble many = new DriftingWalk { Mark = 0.5 }.SolveEnsemble([0], 0, 16, paths, Options with { Tolerance = 0.03 });
        double chance = (Math.Exp(2) - 1) / (Math.Exp(2) - Math.Exp(-1));
        Assert.Equal(chance, many.Event("Passage").Probability(^1), 4 * Math.Sqrt(chance * (1 - chance) / paths));
        Assert.True(many.Accuracy.Verdict == Verdict.Verified, many.Accuracy.ToString());
    }

    [Fact]
    public void NoiseThatArrivesThroughAFastComponentCountsToo()
    {
        // Looking only at the ends of these steps would add 20 %.
        const int paths = 2000;
        SolverOptions options = Options with { StepSize = 0.05, NoiseDamping = NoiseDamping.Averaged };
        Ensemble many = new FollowedWalk().SolveEnsemble([0, 0], 0, 16, paths, options);
        Assert.Equal(MeanExit, many.Event("Exit").MeanFirstTime, 3 * ExitSpread / Math.Sqrt(paths));
    }

    [Fact]
    public void EventWithoutAHandlerNeverPilesUp()
    {
        // The follower is smooth below 1e-6, and so recrosses a level in bursts. A path that leaves at 1 has passed 1/2.
        SolverOptions options = Options with { StepSize = 0.05, NoiseDamping = NoiseDamping.Averaged, KeepPaths = true };
        Ensemble many = new FollowedWalk { Mark = 0.5 }.SolveEnsemble([0, 0], 0, 16, 16, options);
        Assert.Equal(0, many.FailedPaths);
        Assert.InRange(many.Event("Passage").Probability(^1), Enumerable.Range(0, 16).Count(k => many.PathState(k, ^1)[0] > 0) / 16.0, 1);
    }

    [Theory]
    [InlineData(1.2, 0)]
    [InlineData(0.8, 0)]
    [InlineData(1.2, 0.01)]
    public void NeuronHasSiegertsRate(double input, double stepSize)
    {
        var neuron = new LeakyNeuron { Input = input };
        Ensemble many = neuron.SolveEnsemble([0], 0, 40, 1500, Options with { StepSize = stepSize, SaveAt = [10] });
        double rate = (many.Event("Spike").MeanCount(1) - many.Event("Spike").MeanCount(0)) / 30, siegert = 1 / MeanInterval(neuron);
        Assert.Equal(siegert, rate, 0.02 * siegert);
        Assert.True(many.Accuracy?.Passed ?? true);
    }

    [Fact]
    public void PilotThatCannotTellGoesByTheCoarserGrids()
    {
        // Pairs part at the barrier, so among 160 figures chance could excuse a gap of three tolerances.
        SolverOptions options = Options with { Seed = 1, SaveAt = [.. Enumerable.Range(0, 31).Select(k => 10.0 * k)] };
        Solution path = new GeneSwitch().Solve([GeneSwitch.Off, GeneSwitch.Off], 0, 1000, options);
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
        Ladder.Evidence evidence = ((Ladder.Plan)path.Grid).Evidence;
        Assert.InRange(new Ladder.Judgement(evidence.Pilot, evidence.Tolerances).Largest(each => each.Gap(-2)), 0, 1);
    }

    [Fact]
    public void PathsAreTheSameOnLanesAndAlone()
    {
        var neuron = new LeakyNeuron();
        SolverOptions options = Options with { StepSize = 0.02, KeepPaths = true, SaveAt = [1.37] };
        Ensemble many = neuron.SolveEnsemble([0], 0, 6, 21, options);
        Solution[] alone = [.. Enumerable.Range(0, 21).Select(path => neuron.Solve([0], 0, 6, options with { FirstPath = path }))];
        Assert.Equal(alone.Select(path => path.Final[0]), Enumerable.Range(0, 21).Select(path => many.PathState(path, ^1)[0]));
        Assert.Equal(alone.Average(path => path.Events.Count), many.Event("Spike").MeanCount(^1), 1e-12);
        Assert.Equal(alone.Average(path => path.Events[0].Time), many.Event("Spike").MeanFirstTime, 1e-12);
        Assert.Equal(alone.Count(path => path.Events[0].Time <= 1.37) / 21.0, many.Event("Spike").Probability(0));
    }

    [Fact]
    public void CrossingLiesOnThePathsOwnBrownianMotion()
    {
        // Steps that differ by a power of two share a Brownian motion, and this equation is solved exactly at any step. So only
        // the crossings that are drawn inside a step differ. Exits of two unrelated paths are this close one time in a hundred.
        int agreeing = Enumerable.Range(0, 50).Count(path => Math.Abs(ExitTime(path, 1.0 / 4096) - ExitTime(path, 1.0 / 65_536)) < 5e-3);
        Assert.InRange(agreeing, 45, 50);

        static double ExitTime(int path, double stepSize) =>
            new DriftingWalk().Solve([0], 0, 16, Options with { StepSize = stepSize, FirstPath = path }).Events[^1].Time;
    }

    [Fact]
    public void BatchEndsWhenAllItsPathsHaveStopped()
    {
        Ensemble many = new DriftingWalk().SolveEnsemble([0], 0, 1e6, 16, Options with { StepSize = 0.01 });
        Assert.InRange(many.Statistics.Steps, 16, 16 * 5000);
    }

    // √π ∫ e^(u²)(1 + erf u) du between the scaled reset and threshold, as ∫ e^(−s²)(e^(2bs) − e^(2as))/s ds over s > 0.
    private static double MeanInterval(LeakyNeuron neuron)
    {
        (double a, double b, double ds) = ((neuron.Reset - neuron.Input) / neuron.Sigma, (1 - neuron.Input) / neuron.Sigma, 1e-4);
        return Enumerable.Range(0, 100_000).Select(k => (k + 0.5) * ds)
            .Sum(s => Math.Exp(-s * s) * (Math.Exp(2 * b * s) - Math.Exp(2 * a * s)) / s * ds);
    }
}
