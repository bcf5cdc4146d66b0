namespace MskRock.Tests.Events;

/// <summary>Walls and barriers under noise, against closed forms.</summary>
public class ThresholdTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = Assert.Fail };

    // The mean of |0.5 + W| at t = 1. By Tanaka's formula, the wall has pushed by as much as that is over the start.
    private const double Reflected = 0.8955931148;

    [Theory]
    [InlineData(0, 0.25)]
    [InlineData(0, 0.01)]
    [InlineData(1, 0.1)]
    public void AWallReflectsAtAnyStep(double bounce, double stepSize)
    {
        Ensemble many = new WalledWalk { Bounce = bounce }.SolveEnsemble([0.5, 0], 0, 1, 3000, Options with { StepSize = stepSize, KeepPaths = true });
        Assert.Equal(Reflected, many.Mean(^1)[0], 4 * many.StandardError(^1)[0]);
        Assert.Equal(Reflected - 0.5, many.Mean(^1)[1], 4 * many.StandardError(^1)[1]);
        Assert.All(Enumerable.Range(0, 3000), path => Assert.True(many.PathState(path, ^1)[0] >= 0));
    }

    // Against a drift of 2, the law is exponential with the mean 1/4.
    [Fact]
    public void AWallHoldsAPathThatStartsOnItAndIsPressedAgainstIt()
    {
        Ensemble many = new WalledWalk { Drift = -2 }.SolveEnsemble([0, 0], 0, 4, 2000, Options with { StepSize = 0.25 });
        Assert.Equal(0.25, many.Mean(^1)[0], 4 * 0.25 / Math.Sqrt(2000));
    }

    [Fact]
    public void ABarrierIsSeenBetweenStepsAndShortensNone()
    {
        // The logarithm of the price is a Brownian motion with the drift −0.02 and the variance 0.04. Its first passage has this chance.
        const double chance = 0.329620, paths = 20_000;
        SolverOptions options = Options with { StepSize = 1.0 / 64, KeepPaths = true };
        Ensemble many = new KnockOut().SolveEnsemble([100, 0.04], 0, 1, (long)paths, options);
        Assert.Equal(chance, many.Event("Out").Probability(^1), 4 * Math.Sqrt(chance * (1 - chance) / paths));
        Assert.InRange(many.Statistics.Steps / paths, 32, 64 + 4);

        // A path that is out rests on the barrier, and no other is beyond it.
        double[] beyond = [.. Enumerable.Range(0, (int)paths).Select(path => many.PathState(path, ^1)[0]).Where(price => price >= 120)];
        Assert.Equal(many.Event("Out").Probability(^1), beyond.Length / paths);
        Assert.InRange(beyond.Max(), 120, 120.001);
    }

    [Fact]
    public void ACrossingWithAHandlerCostsAFewSteps()
    {
        Ensemble many = new LeakyNeuron().SolveEnsemble([0], 0, 40, 32, Options with { StepSize = 0.01 });
        Assert.InRange(((many.Statistics.Steps / 32.0) - 4000) / many.Event("Spike").MeanCount(^1), 0, 20);
    }

    [Fact]
    public void WallsAndBarriersAreTheSameOnLanesAndAlone()
    {
        SolverOptions options = Options with { StepSize = 0.01, KeepPaths = true };
        (var walk, var price) = (new WalledWalk(), new KnockOut { Xi = 0.3, Barrier = 110 });
        (Ensemble walks, Ensemble prices) = (walk.SolveEnsemble([0.5, 0], 0, 1, 40, options), price.SolveEnsemble([100, 0.04], 0, 1, 40, options));
        Assert.All(Enumerable.Range(0, 40), path =>
        {
            Assert.Equal(walks.PathState(path, ^1), walk.Solve([0.5, 0], 0, 1, options with { FirstPath = path }).Final);
            Assert.Equal(prices.PathState(path, ^1), price.Solve([100, 0.04], 0, 1, options with { FirstPath = path }).Final);
        });
    }
}
