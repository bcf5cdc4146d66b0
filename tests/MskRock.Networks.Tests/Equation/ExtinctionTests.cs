using Xunit.Abstractions;

namespace MskRock.Networks.Tests.Equation;

/// <summary>
/// Populations that die out or come close to it, against the exact jump process. Each test states the Langevin equation's own error,
/// which no step size removes, and allows four standard errors on top of it.
/// </summary>
public sealed class ExtinctionTests(ITestOutputHelper output)
{
    private const int Paths = 4000;
    private const string Sir = "S + I => 2 I; 0.5*S*I/1000\nI => R; 0.25*I\nS=999; I=1";

    private static readonly JumpProcess SirJumps = new(new(x => 0.5 * x[0] * x[1] / 1000, -1, 1, 0), new(x => 0.25 * x[1], 0, -1, 1));

    /// <summary>One case dies out with probability e^(−2/3) = 0.513 in the Langevin equation, against 1/2: 3 % fewer epidemics.</summary>
    [Theory]
    [InlineData(30, "I")]
    [InlineData(100, "R")]
    public void AnEpidemicFromOneCase(double end, string species) => Compare(Sir, SirJumps, species, end, 0.1, ownError: 0.03);

    /// <summary>
    /// The recovery of an infectious case makes no noise in the latent stage, nor the reverse, so a path near zero is not absorbed as
    /// sharply as in the jump process. That costs about 6 %.
    /// </summary>
    [Fact]
    public void AnEpidemicWithALatentStage() => Compare(
        "species S, E, I, R\nS + I => E + I; 0.5*S*I/(S + E + I + R)\nE => I; 0.5*E\nI => R; 0.25*I\nS = 998; I = 2",
        new(new(x => 0.5 * x[0] * x[2] / 1000, -1, 1, 0, 0), new(x => 0.5 * x[1], 0, -1, 1, 0), new(x => 0.25 * x[2], 0, 0, -1, 1)),
        "R", 150, 0.1, ownError: 0.06);

    /// <summary>Two founders die out with probability e^(−4/3) = 0.264 against 1/4 while they are rare: 2 % fewer survivors.</summary>
    [Fact]
    public void LogisticGrowth() => Compare(
        "X=2; X=>2X; X*(1-X/100); X=>; 0.5*X",
        new(new(x => x[0] * (1 - (x[0] / 100)), 1), new(x => 0.5 * x[0], -1)),
        "X", 30, 0.02, ownError: 0.02);

    /// <summary>The cycles pass through a few prey, where one molecule more or less decides: about 3 %.</summary>
    [Fact]
    public void PredatorsAndTheirPrey() => Compare(
        "species X, Y\nX => 2 X; X\nX => ; X*X/100\nX + Y => 2 Y; X*Y/25\nY => ; 0.8*Y\nX = 40; Y = 5",
        new(new(x => x[0], 1, 0), new(x => x[0] * x[0] / 100, -1, 0), new(x => x[0] * x[1] / 25, -1, 1), new(x => 0.8 * x[1], 0, -1)),
        "Y", 20, 0.01, ownError: 0.03);

    /// <summary>Two founders double through a complex. Neither stage is absorbed sharply at zero, which costs about 13 %.</summary>
    [Fact]
    public void GrowthThroughAComplex() => Compare(
        "species X, S, C\nX + S => C; X*S/200\nC => 2 X; 2*C\nX => ; 0.5*X\nX = 2; S = 200",
        new(new(x => x[0] * x[1] / 200, -1, -1, 1), new(x => 2 * x[2], 2, 0, -1), new(x => 0.5 * x[0], -1, 0, 0)),
        "S", 60, 0.05, ownError: 0.13);

    /// <summary>Below zero only the inflow acts, and takes S half a molecule deep on average, which the jump process cannot.</summary>
    [Fact]
    public void ASaturatedEnzymeWithFewSubstrates()
    {
        (double[] langevin, double[] jumps) = Solve(
            "S=5; =>S; 5; S=>; 10*S/(0.2+S)", new(new(_ => 5, 1), new(x => 10 * x[0] / (0.2 + x[0]), -1)), "S", 100, 0.1);
        Assert.InRange(jumps.Average(), 1.1, 1.3);
        Assert.InRange(langevin.Average(), jumps.Average() - 0.5, jumps.Average());
    }

    [Theory]
    [InlineData("X => 2 X; 2*X\nX => ; X")]
    [InlineData("X -> 2 X; 2*X*(1 - X/50)\nX -> ; (1 + sin(time))*X")]
    [InlineData("X => 2 X; X*ln(20/X)\nX => X + W; X")]
    [InlineData("X => 2 X; 3*X*X/(X + Y)\nX => Y; X\nY => ; Y")]
    public void AnExtinctSpeciesStaysExtinctAndDrainsNothing(string model)
    {
        INetwork network = Build.Network(model);
        double[] start = [.. network.Species().Select(name => name == "X" ? -0.1 : 0)];
        Ensemble ensemble = network.SolveEnsemble(start, 0, 50, 64, new SolverOptions { StepSize = 0.05 });
        Assert.Equal(0, ensemble.FailedPaths);
        Assert.All(ensemble.Mean(^1).ToArray(), mean => Assert.InRange(mean, -0.1001, 1e-9));
        Assert.All(ensemble.StandardDeviation(^1).ToArray(), spread => Assert.InRange(spread, 0, 1e-9));
    }

    /// <summary>Noise often takes X below zero, and counting it as zero in its births would raise the mean.</summary>
    [Fact]
    public void ALinearNetworkThatCannotRunAwayKeepsItsExactMean()
    {
        INetwork network = Build.Network("=> X; 0.25\nX => 2 X; b*X\nX => ; X\nb = 0.5; X = 0.5");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 10, 40_000, new SolverOptions { StepSize = 0.05, Seed = 1 });
        Assert.Equal(0.5, ensemble.Mean(^1)[0], 4 * ensemble.StandardError(^1)[0]);
    }

    private static double Spread(double[] sample) => Math.Sqrt(sample.Average(value => value * value) - Math.Pow(sample.Average(), 2));

    private void Compare(string model, JumpProcess exact, string species, double end, double step, double ownError)
    {
        (double[] langevin, double[] jumps) = Solve(model, exact, species, end, step);

        // The standard error of a difference of two means. With so many paths at one value, that of the spreads is no larger.
        double sampling = 4 * Math.Sqrt(2.0 / Paths);
        Assert.Equal(jumps.Average(), langevin.Average(), (ownError * jumps.Average()) + (sampling * Spread(jumps)));
        Close.To(Spread(jumps), Spread(langevin), ownError + sampling);
    }

    private (double[] Langevin, double[] Jumps) Solve(string model, JumpProcess exact, string species, double end, double step)
    {
        INetwork network = Build.Network(model);
        int index = network.Species().IndexOf(species);
        Ensemble ensemble =
            network.SolveEnsemble(network.InitialState, 0, end, Paths, new SolverOptions { StepSize = step, Seed = 1, KeepPaths = true });
        Assert.Equal(0, ensemble.FailedPaths);

        double[] langevin = [.. Enumerable.Range(0, Paths).Select(path => ensemble.PathState(path, ^1)[index])];
        double[] jumps = [.. exact.Simulate(network.InitialState.ToArray(), end, Paths).Select(state => state[index])];
        output.WriteLine($"{langevin.Average():G4} ± {Spread(langevin):G4} against {jumps.Average():G4} ± {Spread(jumps):G4}. {ensemble}");
        return (langevin, jumps);
    }
}
