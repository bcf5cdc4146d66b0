namespace MskRock.Networks.Tests.Equation;

public sealed class NegativePopulationTests
{
    [Theory]
    [InlineData("A*B", -2, -3, 0)]
    [InlineData("A*B", -2, 3, -6)]
    [InlineData("A", -2, -3, -2)]
    [InlineData("A*(A - 1)/2", -2, 3, 0)]
    [InlineData("A*(A - 1)/2", 0.5, 3, -0.125)]
    [InlineData("A^2", -2, 3, 0)]
    [InlineData("2*(A*B + A)", -2, -3, -4)]
    [InlineData("(A - 5)*(B - 5)", 2, 3, 6)]
    [InlineData("A^2.5/(1 + A^2.5)", -2, 3, 0)]
    [InlineData("A^n/(8 + A^n); n = 3", -2, 3, 0)]
    [InlineData("8/(8 + A^3)", -2, 3, 1)]
    [InlineData("A^n; n = 1", -2, 3, -2)]
    [InlineData("1/(1 + (2/A)^1.5)", -2, 3, 0)]
    [InlineData("sqrt(1 - B)", -2, 3, 0)]
    [InlineData("(A - B)^n; n = 2", 1, 3, 4)]
    [InlineData("A/(1 + A)", -2, 3, 0)]
    [InlineData("B/(1 + A)", -2, 3, 3)]
    [InlineData("A/(1 + B)", -2, 3, -0.5)]
    [InlineData("A*B/(A + B)", -2, -3, 0)]
    [InlineData("A*ln(A/B)", -2, 3, 0)]
    [InlineData("B*exp(-A)", -2, 3, 3)]
    [InlineData("A*(1 - B)", -2, 3, 0)]
    [InlineData("A*(1 - B)/(1.5 - B)", 2, 3, -8)]
    [InlineData("piecewise(B, A >= 0, 0)", -2, 3, 0)]
    public void OnlyLawsThatWouldRunAwayOrBeUndefinedAreChanged(string law, double a, double b, double expected) =>
        Assert.Equal(expected, Build.Network($"A + B => C; {law}").Drift([a, b, 0], 1)[2], 1e-12);

    /// <summary>The rate of J with X at −2 and every other species at 3. It is 0 exactly where X counts as zero.</summary>
    [Theory]
    [InlineData("J: X => X + P; X\nX => ; X", -2)]
    [InlineData("J: X + S => X + P; X*S\nX => ; X", 0)]
    [InlineData("J: X => X + P; X\nX => ; X/(1 + X)", 0)]
    [InlineData("J: X => 2 X; 2*X\nX => ; X", 0)]
    [InlineData("J: X => 2 X; X\nX => ; X", -2)]
    [InlineData("species $S\nJ: S + X => 2 X; S*X\nX => ; 2*X", 0)]
    [InlineData("species $S\nJ: S + X => 2 X; S*X\nX => ; 4*X", -6)]
    [InlineData("J: X => X + Y; X\nY => X; Y\nX => ; 0.4*X\nY => ; Y", 0)]
    [InlineData("J: X => X + Y; X\nY => X; Y\nX => ; 0.6*X\nY => ; Y", -2)]
    [InlineData("J: X => 2 Y; X\nY => Z; 0.3*Y\nZ => 0.5 X; 0.7*Z", -2)]
    [InlineData("J: X + S => C; X*S\nC => 2 X; C", 0)]
    [InlineData("J: X + S => C; X*S\nC + T => D; C*T\nD => X + Y; D\nY => X; Y", 0)]
    [InlineData("J: X + T => I; X*T\nI => I + X; I\nI => ; I", 0)]
    [InlineData("J: X + S -> C; X*S - C\nC => X + P; C", -9)]
    [InlineData("J: X + E => C; X*E\nC => E + P; C\nP + F => D; P*F\nD => F + X; D", -6)]
    [InlineData("J: X + S => 2 X; X*S\nX = -70", -6)]
    public void APopulationCountsAsZeroWhereItWouldPushItselfOrOthersDown(string model, double expected) =>
        Close.To(expected, RateAtNegativeX(Build.Network(model)));

    [Fact]
    public void WhetherALinearCycleGrowsFollowsTheParameters()
    {
        INetwork network = Build.Network("J: X => 2 X; b*X\nX => ; X\nb = 0.5");
        Close.To(-1, RateAtNegativeX(network));
        Close.To(0, RateAtNegativeX(network.With("b", 1.5)));
    }

    [Fact]
    public void ARateRuleHasNoPoleEither() => Close.To(1, Build.Network("X => ; X\nv' = 1/(1 + X); v = 0").Drift([-2, 0], 1)[1]);

    [Fact]
    public void EachDirectionOfAReversibleLawIsGuarded() => Close.To(-5, Build.Network("A + B -> C; A*B - C").Drift([-2, -3, 5], 2)[2]);

    [Fact]
    public void WithoutNoiseTheLawIsTheFilesOwn() => Close.To(6, Build.Network("A + B => C; A*B").WithoutNoise().Drift([-2, -3, 0], 1)[2]);

    [Fact]
    public void ANegativeRateMakesNoNoise() => Assert.Equal([0], Build.Network("A => ; A").Noise(0, [-4], 1));

    [Fact]
    public void AHillLawOfARareSpeciesLosesNoPath()
    {
        INetwork network = Build.Network("=> R; 0.3\nR => ; R\n=> P; 20/(1 + (R/K)^n); K = 0.5; n = 2.7");
        Ensemble ensemble =
            network.SolveEnsemble(network.InitialState, 0, 10, 2000, new SolverOptions { StepSize = 0.01, KeepPaths = true });
        Assert.Equal(0, ensemble.FailedPaths);
        Assert.Contains(Enumerable.Range(0, 2000), path => ensemble.PathState(path, ^1)[0] < 0);
    }

    private static double RateAtNegativeX(INetwork network) =>
        network.Evaluate("J", 0, [.. network.Species().Select(name => name == "X" ? -2.0 : 3)]);
}
