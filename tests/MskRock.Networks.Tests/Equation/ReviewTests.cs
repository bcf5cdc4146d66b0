namespace MskRock.Networks.Tests.Equation;

/// <summary>What a result says when the rule for negative populations is not enough.</summary>
public sealed class ReviewTests
{
    private const string Rare = "The Langevin equation is a poor model of rare species";

    [Fact]
    public void AStepPastAPoleIsRightOrNamesTheSpeciesAndTheReaction()
    {
        INetwork network = Build.Network("S=1; =>S; 0.5; use: S=>; S/(1e-3+S)").WithoutNoise();
        Solution path = network.Solve(network.InitialState, 0, 1000, Options(1));
        Assert.True(
            Math.Abs(path.Final[0] - 0.001) < 1e-5
            || path.Warnings.Any(warning => warning.StartsWith("S fell to -", StringComparison.Ordinal)
                && warning.Contains("reaction use ", StringComparison.Ordinal)),
            path.ToString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(double.PositiveInfinity)]
    public void ALawThatGoesOnWithoutItsSubstrateIsNamed(double systemSize)
    {
        INetwork network = Build.Network("decay: A => ; 0.01*A\npump: A => B; 50\nA = 100").With("SystemSize", systemSize);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 10, 16, Options(0.01));
        Assert.Matches("^A fell to -[34].*The reaction pump takes most from A", Assert.Single(ensemble.Warnings));
    }

    [Theory]
    [InlineData("=> X; 1\nX => ; X\n=> P; 100*X\nP => ; P", 1, true)]
    [InlineData("=> X; 1\nX => ; X\n=> P; 100*X\nP => ; P", 100, false)]
    [InlineData("=> X; 1\nX => ; X", double.PositiveInfinity, false)]
    [InlineData("S + I => 2 I; 0.5*S*I/1000\nI => R; 0.25*I\nS=999; I=1", 1, false)]
    [InlineData("=> A; 100\nA => X; A\nX => B; 100*X\nB => C; B\nC => D; C\nD => ; D", 1, false)]
    public void RareSpeciesGetANoteUnlessTheyAreAFewAmongMany(string model, double systemSize, bool isNoted)
    {
        INetwork network = Build.Network(model).With("SystemSize", systemSize);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 100, 64, Options(0.01));
        Assert.Equal(isNoted, ensemble.Warnings.Any(warning => warning.StartsWith(Rare + ", and X had", StringComparison.Ordinal)));
        Assert.True(isNoted || ensemble.Warnings.Count == 0, ensemble.ToString());
    }

    [Fact]
    public void GrowthWithoutBoundIsNamed()
    {
        INetwork network = Build.Network("X => 2 X; X\nX = 100");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 80, 4, Options(0.01));
        Assert.Contains(ensemble.Warnings, warning => warning.StartsWith("X grew past 1e30 molecules", StringComparison.Ordinal));
    }

    [Fact]
    public void ASpeciesThatStartsBelowZeroMayStayThere()
    {
        INetwork network = Build.Network("-> V; -70 - V\nV = -60").WithoutNoise();
        Assert.Empty(network.Solve(network.InitialState, 0, 10, Options(0.01)).Warnings);
    }

    [Fact]
    public void AFailureNamesTheSpecies()
    {
        INetwork network = Build.Network("A => ; A\n2 Prion => 3 Prion; Prion^2\nA = 1; Prion = 1").WithoutNoise();
        string message = Assert.Throws<SolverException>(() => network.Solve(network.InitialState, 0, 10, Options(0.01))).Message;
        Assert.Contains("Prion", message, StringComparison.Ordinal);
        Assert.DoesNotContain("component", message, StringComparison.Ordinal);
    }

    private static SolverOptions Options(double step) => new() { StepSize = step, Seed = 1, OnWarning = _ => { } };
}
