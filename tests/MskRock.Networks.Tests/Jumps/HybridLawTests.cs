using static MskRock.Networks.Tests.Jumps.HybridModels;

namespace MskRock.Networks.Tests.Jumps;

/// <summary>Hybrid kinetics against closed forms, and against Gillespie's method as the tests write it.</summary>
public sealed class HybridLawTests
{
    // The stationary moments of a linear network follow from its Lyapunov equation, which is solved here along the chain.
    [Fact]
    public void AGeneInOneCopyDrivesAMillionProteins()
    {
        const double k = 1e5, on = 0.2, ofGene = on * (1 - on), geneAndM = 20 * ofGene / 1.5, ofM = 4 + (20 * geneAndM);
        const double geneAndP = k * geneAndM, mAndP = ((k * ofM) + (20 * geneAndP)) / 1.5, mean = 8 * k;
        Ensemble ensemble = Create(Bursts).Run(20, 1000);
        Assert.True(ensemble.Grid!.Steps > 0);
        ensemble.Has("On", on, ofGene);
        ensemble.Has("M", 4, ofM, kurtosis: 6);
        ensemble.Has("P", mean, mean + (2 * k * mAndP), kurtosis: 5);
    }

    [Fact]
    public void AMillionMoleculesDieOutOneByOne()
    {
        double left = 1e6 * Math.Exp(-14);
        Ensemble ensemble = Create(Decay).Run(14, 1000, JumpModels.Options with { Observables = [(_, x) => x[0] == 0 ? 1 : 0] });
        Assert.True(ensemble.Grid!.Steps > 0);
        ensemble.Has("A", left, left, kurtosis: 5);
        Assert.Equal(Math.Exp(-left), ensemble.Observables.Mean(^1)[0], 4 * Math.Sqrt(0.25 / 1000));
    }

    // Half of all outbreaks die out. In the others, the share s that is spared has ln s = 2(s − 1).
    [Fact]
    public void AnOutbreakFromOneCaseDiesOutOrReachesMillions()
    {
        Ensemble ensemble = Create(Outbreak).Run(70, 400, Steps(0.5) with { KeepPaths = true });
        double[] recovered = [.. Enumerable.Range(0, 400).Select(path => ensemble.PathState(path, ^1)[2])];
        Assert.Equal(0.5, recovered.Count(count => count < 1000) / 400.0, 4 * Math.Sqrt(0.25 / 400));
        Assert.Equal(1e7 * (1 - 0.20319), recovered.Where(count => count >= 1000).Average(), 1e4);
        Assert.Equal(0, ensemble.Mean(^1)[1]);
    }

    [Fact]
    public void ARareAndFastSpeciesHasItsLawAtASavedTimeAndFewJumps()
    {
        Ensemble ensemble = Create(Intermediate).Run(10, 1000);
        ensemble.Has("X", 2, 2);
        ensemble.Has("P", 0.6 * (1e7 - 2), 0.6 * 1e7);
        Assert.InRange(ensemble.Statistics.Steps / 1000, 1, 2000);
    }

    // Its average of 1.2 would give the law 0.86 of its limit, where the jumps give 0.5. So an average would settle at 0.2.
    [Fact]
    public void AFastSpeciesThatALawReadsNonlinearlyKeepsJumping() => Agrees(
        Saturated, 0.5, [1, 0, 0], new(_ => 5e3, 1, 0, 0), new(x => 1e4 * x[0] / (0.2 + x[0]), -1, 1, 0), new(x => 10 * x[0], 0, 0, 1));

    // The fourth moment of a Poisson law. The mean of S alone would make 7 % less.
    [Fact]
    public void AFastSpeciesUnderASteepLawKeepsItsNoise()
    {
        Ensemble ensemble = Create(Steep).Run(0.2, 32, Steps(0.05));
        Assert.Equal(2e5 * (1 + (6 / 80.0) + (7 / 6400.0)), ensemble.Mean(^1)[1], 4 * ensemble.StandardError(^1)[1]);
    }

    // Each V lasts for a ten-thousandth of the time, and takes a third of C with it on average. So C settles at 1000/(2/3).
    [Fact]
    public void ACatalystThatLastsForLessThanAStepIsNotMissed()
    {
        Ensemble ensemble = Create(Spikes).Run(12, 200, Steps(1));
        Assert.Equal(1500, ensemble.Mean(^1)[1], 4 * ensemble.StandardError(^1)[1]);
    }

    // A and B have the mean 1, and the covariance 1/2 through X.
    [Fact]
    public void FastSpeciesWithOneCauseKeepTheirCovariance()
    {
        Ensemble ensemble = Create(Siblings).Run(1, 64, Steps(0.125));
        Assert.Equal(150, ensemble.Mean(^1)[3], 1 + (4 * ensemble.StandardError(^1)[3]));
    }

    [Fact]
    public void ARareBranchGetsItsShareOfAQuickDecay() => Create(Branch).Run(10, 2000, Steps(2)).Has("C", 10, 10);

    [Fact]
    public void AFastSpeciesThatPairsUpKeepsJumping() =>
        Agrees(Pairs, 0.5, [0, 0], new(_ => 4e3, 1, 0), new(x => 500 * x[0] * (x[0] - 1), -2, 1), new(x => 1e3 * x[0], -1, 0));

    [Fact]
    public void FastSpeciesThatDependOnEachOtherKeepJumping() => Agrees(
        Annihilation, 0.5, [0, 0, 0], new(_ => 2e3, 1, 0, 0), new(_ => 2e3, 0, 1, 0), new(x => 1e3 * x[0], -1, 0, 0), new(x => 1e3 * x[1], 0, -1, 0),
        new(x => 3e3 * x[0] * x[1], -1, -1, 1));

    // Each molecule is B a quarter of the time, and so lasts for a time of 2.
    [Fact]
    public void AFewMoleculesThatChangeAmongThemselvesLeaveOneByOne()
    {
        double left = Math.Exp(-1);
        Ensemble ensemble = Create(Pool).Run(2, 1000, Steps(0.05));
        ensemble.Has("B", 0.75 * left, 0.75 * left * (1 - (left / 4)), kurtosis: 6);
        ensemble.Has("C", 3 * (1 - left), 3 * left * (1 - left));
        Assert.InRange(ensemble.Statistics.Steps / 1000, 1, 5000);
    }

    [Fact]
    public void AFastPromoterIsAveragedAndHasOneStateAtASavedTime()
    {
        Ensemble ensemble = Create(Promoter).Run(10, 1000);
        ensemble.Has("G", 0.25, 0.25 * 0.75);
        ensemble.Has("M", 10, 10);
        Assert.InRange(ensemble.Statistics.Steps / 1000, 1, 2000);
    }

    // The molecule crosses between its wells at the rate 1 each way, so it is in one or the other and never in both.
    [Fact]
    public void ASlowWayBetweenFastStatesKeepsJumping()
    {
        double stays = 0.5 * (1 + Math.Exp(-1));
        Create(TwoWells).Run(0.5, 1000, Steps(0.03)).Has("A", stays, stays * (1 - stays));
    }

    [Fact]
    public void OneMoleculeIsNeverInTwoStatesAtOnce() => Assert.Equal(0, Create(Exclusive).Run(1, 16, Steps(0.5)).Mean(^1)[3]);

    // The law jumps from 0 to its full rate at the start, which is no stiffness.
    [Fact]
    public void ALawThatStopsOnlyAtZeroDoesNotHoldItsSpeciesThere() => Create(Guarded).Run(10, 400, Steps(1)).Has("B", 4e5, 1.6e6);

    [Fact]
    public void CountsStayWholeAndAboveZeroAndKeepTheirSum()
    {
        Ensemble ensemble = Create(Dimers).Run(40, 100, Steps(0.5) with { KeepPaths = true, SaveAt = [.. Enumerable.Range(1, 19).Select(k => 2.0 * k)] });
        double[][] states = [.. Enumerable.Range(0, 100).SelectMany(path => ensemble.Times.Select((_, time) => ensemble.PathState(path, time).ToArray()))];
        Assert.All(states, x => Assert.Equal((4001, true), (x[0] + (2 * x[1]) + x[2], x.All(count => count >= 0 && double.IsInteger(count)))));
        Assert.Contains(states, x => x[1] == 0);
        Assert.Contains(states, x => x[1] > 500);
    }

    [Fact]
    public void AReactionThatSeldomFiresGivesAnAbundantSpeciesItsSmallSpread() => Create(Trickle).Run(0.2, 4000, Steps(0.1)).Has("B", 5e5 + 0.1, 0.1, kurtosis: 13);

    // B' = t²/(1 + t²) − B, by quadrature.
    [Fact]
    public void AMoleOfMoleculesGrowsFromNothing()
    {
        double expected = Enumerable.Range(0, 3000).Select(k => (k + 0.5) / 1000).Sum(t => Math.Exp(t - 3) * t * t / (1 + (t * t)) / 1000);
        Ensemble ensemble = Create(FromNothing).With("SystemSize", 6e23).Run(3, 64);
        Assert.Equal(expected, ensemble.Mean(^1)[1], 0.01 * expected);
        Assert.Equal(Math.Sqrt(3 / 6e23), ensemble.StandardDeviation(^1)[0], 4 * Math.Sqrt(3 / 6e23 / 128));
    }

    [Fact]
    public void RatesFollowTheTime()
    {
        double integral = 11 - Math.Cos(10);
        Ensemble ensemble = Create(Wave).Run(10, 1000);
        ensemble.Has("A", 1e5 * integral, 1e5 * integral);
        ensemble.Has("B", integral, integral);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    public void RatesFollowARuleHoweverStiff(double k)
    {
        double integral = 6 + (18 * (1 - Math.Exp(-3 * k)) / k);
        Ensemble ensemble = Create(Ruled).With("k", k).Run(3, 1000);
        ensemble.Has("A", 1e3 * integral, 1e3 * integral);
        ensemble.Has("B", integral, integral);
    }

    // The 5000th birth comes at a time with a gamma law.
    [Fact]
    public void AThresholdOnAnAbundantSpeciesFiresOnTime()
    {
        Ensemble ensemble = Create(Threshold).Run(1.25, 400, Steps(0.25));
        Assert.Equal(0.5, ensemble.Event("full").MeanFirstTime, 4 * Math.Sqrt(5000.0 / 400) / 1e4);
        ensemble.Has("A", 2500, 12_500);
    }

    // Steps would smooth away the noise that takes B there.
    [Fact]
    public void AThresholdOnAFastSpeciesFiresAsUnderExactJumps()
    {
        double Chance(Ensemble ensemble) => ensemble.Event("high").Probability(^1);
        double exact = Chance(Build.Network(Flicker, Toolchain.Jumps).Run(0.02, 2000));
        Assert.InRange(exact, 0.03, 0.5);
        Assert.Equal(exact, Chance(Create(Flicker).Run(0.02, 150, Steps(0.01))), 4 * Math.Sqrt(exact * ((1.0 / 150) + (1.0 / 2000))));
    }

    [Fact]
    public void DosesComeAtTheTimesThatTheLastOneSet()
    {
        double[] left = [Math.Exp(-0.25), Math.Exp(-0.75), Math.Exp(-1.25)];
        Ensemble ensemble = Create(Doses).Run(3.5, 1000, Steps(0.15));
        ensemble.Has("A", 1e4 * left.Sum(), 1e4 * left.Sum(p => p * (1 - p)));
        Assert.Equal(3e4, ensemble.Mean(^1)[0] + ensemble.Mean(^1)[1], 1e-6);
    }

    // A cycle makes 10,000 molecules, and a division keeps half.
    [Fact]
    public void ARuleTriggersAnEventOnTime()
    {
        INetwork network = Create(Division);
        Solution path = network.Solve(network.InitialState, 0, 3, JumpModels.Options);
        Assert.Equal([1, 2, 3, 4], path.Events.Select(fired => Math.Round(fired.Time / Math.Log(2), 2)));
        Assert.Equal(1e4 * ((15.0 / 16) + (Math.Exp(3) / 16) - 1), path.Final[0], 4 * Math.Sqrt(6000) + 100);
    }

    [Fact]
    public void AThermostatHoldsItsLevelAsUnderExactJumps()
    {
        Ensemble hybrid = Create(Thermostat).Run(2, 400, Steps(0.5)), exact = Create(Thermostat).Run(2, 400);
        Assert.Equal(0, exact.Grid!.Steps);
        Assert.Equal(exact.Mean(^1)[0], hybrid.Mean(^1)[0], 4 * Math.Sqrt(2) * exact.StandardError(^1)[0]);
    }

    private static void Agrees(string model, double end, double[] start, params Jump[] jumps)
    {
        const int paths = 300;
        double[][] exact = new JumpProcess(jumps).Simulate(start, end, paths);
        Ensemble ensemble = Create(model).Run(end, paths, Steps(end / 8));
        for (int i = 0; i < start.Length; i++)
        {
            double mean = exact.Average(x => x[i]), variance = exact.Average(x => Math.Pow(x[i] - mean, 2));
            Assert.Equal(mean, ensemble.Mean(^1)[i], 4 * Math.Sqrt(2 * variance / paths));
        }
    }
}
