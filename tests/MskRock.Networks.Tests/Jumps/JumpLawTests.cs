using static MskRock.Networks.Tests.Jumps.JumpModels;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>Exact jumps against closed forms.</summary>
public sealed class JumpLawTests
{
    [Fact]
    public void ASaturatedDecayHasItsStationaryLaw()
    {
        (double mean, double variance) = Stationary(_ => 5, n => 10 * n / (0.2 + n));
        Assert.Equal(1.2, mean, 1e-9);
        Create(Saturated).Run(30, 4000).Has("S", mean, variance, kurtosis: 10);
    }

    [Fact]
    public void ATenthOfOutbreaksDieOut()
    {
        Ensemble ensemble = Create(Outbreak).Run(30, 4000, Options with { Observables = [(_, x) => x[0] > 900 ? 1 : 0] });
        Assert.Equal(0.1, ensemble.Observables.Mean(^1)[0], 4 * Math.Sqrt(0.09 / 4000));
        Assert.Equal(105, ensemble.Mean(^1)[0], 5 + (4 * ensemble.StandardError(^1)[0]));
    }

    [Fact]
    public void AGeneInOneCopyBursts() =>
        Create(GeneAboveAChain).Run(20, 300).Has("M", 50, 50 + (200.0 * 200 * 0.25 * 0.75 / 1.4), kurtosis: 4);

    [Fact]
    public void TheStateKeepsItsUnits()
    {
        Ensemble ensemble = Create(BirthAndDeath).With("SystemSize", 0.7).Run(1, 4000, Options with { KeepPaths = true });
        ensemble.Has("A", 10 * (1 - Math.Exp(-1)), 10 * (1 - Math.Exp(-1)) / 0.7);
        Assert.All(Enumerable.Range(0, 100).Select(path => ensemble.PathState(path, ^1)[0]), amount => Assert.Equal(Math.Round(amount * 0.7) / 0.7, amount));
    }

    [Fact]
    public void NoJumpTakesAPopulationBelowZero() => Assert.Equal([0, 3], Create(Pump).Run(100, 64).Mean(^1).ToArray());

    // Above b the rate is negative, and each molecule too many decays.
    [Fact]
    public void ANegativeRateRunsItsReactionBackwards() =>
        Create(Backwards).Run(1, 4000).Has("A", 10 + (20 / Math.E), 20 / Math.E * (1 - (1 / Math.E)));

    [Fact]
    public void AFractionalStoichiometryMovesFractionsOfMolecules()
    {
        Ensemble ensemble = Create(Fractions).Run(60, 16, Options with { SaveAt = [49] });
        Assert.Equal(0.9, ensemble.Mean(0)[1], 1e-12);
        Assert.InRange(ensemble.Mean(1)[1], 0, 1e-12);
    }

    [Fact]
    public void APulseWithKnownEndsIsExact()
    {
        Ensemble ensemble = Create(Pulse).Run(10, 4000);
        ensemble.Has("A", 5, 5);
        Assert.Equal(0, ensemble.Grid!.Steps);
    }

    [Theory]
    [InlineData(Wave, 10, 118.39071529076452)]
    [InlineData(Spike, 10, 7.0898154036220635)]
    [InlineData(Ruled, 3, 19.00425863264272)]
    public void ARateThatDriftsGivesPoissonCountsOfItsIntegral(string model, double end, double integral)
    {
        Ensemble ensemble = Create(model).Run(end, model == Spike ? 300 : 3000);
        ensemble.Has("A", integral, integral);
        Assert.True(ensemble.Grid!.Steps > 0);
    }

    [Fact]
    public void AStiffRuleGetsShorterSteps() =>
        Create(Ruled).With("k", 1000).With("SystemSize", 1000).Run(0.1, 400).Has("A", 0.02, 0.02 / 1000);

    [Fact]
    public void ARuleThatReadsNoPopulationIsTheSameOnEveryPath()
    {
        Ensemble ensemble = Create(Ruled).Run(3, 64);
        Assert.Equal(0, ensemble.StandardDeviation(^1)[1]);
        Assert.Equal(20 * Math.Exp(-3), ensemble.Mean(^1)[1], 0.01 * 20 * Math.Exp(-3));
    }

    // Each molecule adds its lifetime.
    [Fact]
    public void ARuleFollowsTheJumps() => Create(Integral).Run(30, 3000).Has("y", 20, 20);

    [Fact]
    public void ARuleTriggersAnEventOnTime()
    {
        INetwork network = Create(Division);
        Solution path = network.Solve(network.InitialState, 0, 3, Options with { Tolerance = 1e-4 });
        Assert.Equal([1, 2, 3, 4], path.Events.Select(fired => Math.Round(fired.Time / Math.Log(2), 3)));
        Assert.Equal(Math.Round(path.Final[0]), path.Final[0]);
    }

    // The fifth jump comes at a time with a gamma law.
    [Fact]
    public void AThresholdFiresAtTheJumpThatReachesIt()
    {
        EventStatistics full = Create(Threshold).Run(60, 4000).Event("full");
        Assert.Equal(5, full.MeanFirstTime, 4 * Math.Sqrt(5.0 / 4000));
        Assert.Equal((60 - 2) / 5.0, full.MeanCount(^1), 4 * Math.Sqrt(2.5 / 4000));
    }

    [Fact]
    public void DosesComeAtTheTimesThatTheLastOneSet()
    {
        double[] left = [Math.Exp(-0.25), Math.Exp(-0.75), Math.Exp(-1.25)];
        Ensemble ensemble = Create(Doses).Run(3.5, 4000);
        ensemble.Has("A", 10 * left.Sum(), 10 * left.Sum(p => p * (1 - p)));
        Assert.Equal((0, 3), (ensemble.Grid!.Steps, ensemble.Event("dose").MeanCount(^1)));
    }

    // B is made from two units after an exponential time, which adds its variance to that of the counts.
    [Fact]
    public void ADelayEndsBetweenJumps() => Create(Delayed).Run(22, 4000).Has("B", 190, 290, kurtosis: 5);

    // It fires at t = 2 if nothing has jumped by then.
    [Fact]
    public void ATriggerMayCompareTheTimeWithAPopulation()
    {
        EventStatistics late = Create(Clocked).Run(2.5, 4000).Event("late");
        Assert.Equal(Math.Exp(-2), late.Probability(^1), 4 * Math.Sqrt(0.12 / 4000));
        Assert.Equal(2, late.MeanFirstTime, 1e-9);
    }

    [Fact]
    public void ALargeNetworkKeepsEachOfItsLaws()
    {
        Ensemble ensemble = Create(Hub).Run(12, 200);
        (double mean, double variance) = Stationary(_ => 4, n => 8 * n / (1 + n));
        ensemble.Has("Z", mean, variance, kurtosis: 8);
        ensemble.Has("H", 200, 200);

        // The hub's own noise adds under 2 % to the variance of these binomial laws.
        ensemble.Has("B1", 100 / 6.0, 100 * 5 / 36.0);
        ensemble.Has("B6", 7 / 12.0, 35 / 144.0);
        Assert.Equal(3.6, ensemble.Event("count").MeanCount(^1), 4 * Math.Sqrt(3.6 / 200));
    }

    // Detailed balance gives the law of one species that is born and dies.
    private static (double Mean, double Variance) Stationary(Func<double, double> birth, Func<double, double> death)
    {
        (double weight, double total, double first, double second) = (1, 1, 0, 0);
        for (int n = 1; n < 200; n++)
        {
            weight *= birth(n - 1) / death(n);
            (total, first, second) = (total + weight, first + (n * weight), second + (n * n * weight));
        }

        return (first / total, (second / total) - Math.Pow(first / total, 2));
    }
}
