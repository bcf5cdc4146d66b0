using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using MskRock.Networks.Tests.Jumps;

namespace MskRock.Networks.Tests.Equation;

/// <summary>What a result says when the rule for negative populations is not enough.</summary>
public sealed class ReviewTests
{
    private const string Rare = "The Langevin equation is a poor model of rare species";
    private static readonly ConcurrentDictionary<string, Build> Networks = [];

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
    [InlineData(JumpModels.Saturated, 1, 10, "S")]
    [InlineData(JumpModels.Saturated, 1000, 10, null)]
    [InlineData(JumpModels.Outbreak, 1, 30, "I")]
    [InlineData(JumpModels.Outbreak, 100, 30, null)]
    [InlineData(JumpModels.GeneAboveAChain, 1, 10, "On")]
    [InlineData("X => 2 X; X*(1 - X/500)\nX = 2", 1, 15, "X")]
    [InlineData("=> A; 100\nA => X; A\nX => B; 50*X\nB => C; B\nC => D; C\nD => ; D", 1, 10, null)]
    [InlineData("=> P2; 10; P2 = 0; at P2 > 30: P2 = 0", 1, 10, "P2")]
    public void RareSpeciesAreNamedWhereTheyMatter(string model, double systemSize, double end, string? name)
    {
        INetwork network = Networks.GetOrAdd(model, text => Build.Of(text)).Create().With("SystemSize", systemSize);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, end, 1000, Options(0.02));
        string? warning = ensemble.Warnings.FirstOrDefault(each => each.EndsWith("(MSK208)", StringComparison.Ordinal));
        Assert.True(name is null ? warning is null : Regex.IsMatch(warning ?? "", $@"^{Rare}, and {name}\b.*use Kinetics\.Jump"), ensemble.ToString());
    }

    // Exact jumps give IkBd the mean 0.82, and the equation 0.63. That is a little more than the tolerance and chance allow.
    [SkippableFact]
    public void ABiasAsLargeAsTheDeficitIsNamed()
    {
        INetwork network = Build.Network(Suites.CuratedFile.Read(Path.Combine(Folders.Suite("biomodels"), "0869.xml.gz")), ", SystemSize = 0.944");
        SolverOptions options = Options(0) with { SaveAt = [.. Enumerable.Range(1, 9).Select(k => 1000.0 * k)] };
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 1e4, 1000, options);
        Assert.Contains(ensemble.Warnings, warning => warning.StartsWith($"{Rare}, and IkBd had", StringComparison.Ordinal));
    }

    [Fact]
    public void ASpeciesThatANegativeCatalystDrainsIsBlamedOnThat()
    {
        INetwork network = Build.Network("=> M; 0.1; M => ; M; M => M + P; 1e4*M; P => ; P");
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 20, 200, Options(0.02));
        Assert.Matches("^P fell to -.* Noise took M below zero.*Kinetics.Hybrid", ensemble.Warnings[0]);
    }

    // The alarm makes its own quencher, which takes a surplus and leaves a deficit. So its mean falls below zero, and two relays multiply that.
    // Noise alone takes a species about as far below zero as one reaction changes it.
    [Theory]
    [InlineData("Relay => Relay + Output; 200*Relay", -20)]
    [InlineData("Relay => 200 Output; Relay", -200)]
    public void ADeficitThatDoesNotAverageOutIsNotMultiplied(string last, double depth)
    {
        INetwork network = Build.Network($"""
            => Alarm; 0.001; Alarm => ; 0.5*Alarm; Alarm => ; Alarm*Quencher
            Alarm => Alarm + Quencher; 100*Alarm; Quencher => ; Quencher
            Alarm => Alarm + Relay; 1000*Alarm; Relay => ; Relay
            {last}; Output => ; Output
            """);
        Ensemble ensemble = network.SolveEnsemble(network.InitialState, 0, 5, 64, Options(0.001) with { KeepPaths = true, SaveAt = [1, 2, 3, 4] });
        double lowest = Enumerable.Range(0, 64 * 5).Min(k => ensemble.PathState(k / 5, k % 5).ToArray().Min());
        Assert.InRange(lowest, depth, -5);
        Assert.Contains(ensemble.Warnings, warning => warning.StartsWith(Rare, StringComparison.Ordinal));
    }

    [Fact]
    public void ARareSpeciesThatIsNotReportedAndSetsOffNothingGetsNoWarning()
    {
        INetwork network = Build.Network("=> A; 100\nA => X; A\nX => B; 1000*X\nB => ; B").With("SystemSize", 1);
        bool Warns(SolverOptions options) => network.SolveEnsemble(network.InitialState, 0, 1, 500, options).Warnings.Any(each => each.StartsWith(Rare, StringComparison.Ordinal));
        Assert.Equal((true, false), (Warns(Options(0.001)), Warns(Options(0.001) with { VerifiedComponents = [0, 2] })));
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
