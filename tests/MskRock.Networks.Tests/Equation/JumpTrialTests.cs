using System.Globalization;
using System.Text.RegularExpressions;
using MskRock.Networks.Tests.Jumps;

namespace MskRock.Networks.Tests.Equation;

/// <summary>Exact jumps settle whether rare species have spoilt a run of the Langevin equation.</summary>
public sealed class JumpTrialTests
{
    // M runs out on some paths, and P's spread is amplified. Yet the laws are linear, and M is seldom below zero.
    private const string Bursts = "=> M; 4; M => ; M; M => M + P; 100*M; P => ; P\nA => ; 10*A; A = 0";
    private static readonly Build Bursting = Build.Of(Bursts);
    private static readonly SolverOptions Planned = new() { Seed = 1, OnWarning = _ => { } };

    [Fact]
    public void AResultThatIsRightLosesItsWarning()
    {
        Ensemble ensemble = Solve(Bursting.Create(), Planned);

        // In the steady state P has the mean 400, and the variance 400·(1 + 100/2).
        double spread = Math.Sqrt(400 * 51);
        Assert.Equal(400, ensemble.Mean(^1)[1], 4 + (4 * spread / Math.Sqrt(1000)));
        Assert.Equal(spread, ensemble.StandardDeviation(^1)[1], (0.05 + (4 / Math.Sqrt(2000))) * spread);
        Assert.Null(RareWarning(ensemble));
    }

    [Fact]
    public void TheWarningStandsForAWholeLawAndForAShard()
    {
        Assert.NotNull(RareWarning(Solve(Bursting.Create(), Planned with { Distributions = true })));
        Assert.NotNull(RareWarning(Solve(Bursting.Create(), Planned with { FirstPath = 1000 })));
    }

    [Fact]
    public void TheWarningStandsIfTheJumpsAreTooManyThoughNoSavedStateShowsIt()
    {
        INetwork network = Bursting.Create();
        Assert.NotNull(RareWarning(network.SolveEnsemble([0, 0, 1e13], 0, 10, 1000, Planned with { VerifiedComponents = [0, 1] })));
    }

    [Fact]
    public void TheWarningQuotesWhatExactJumpsGive()
    {
        string? warning = RareWarning(Solve(Build.Network(JumpModels.Saturated), Planned));

        // The chain's steady state has the mean 1.2, and the spread 1.55.
        Assert.Equal(1.2, Quoted(warning, "mean of S"), 4 * 1.55 / Math.Sqrt(1000));
    }

    [Fact]
    public void AFaultThatLeavesNoSignIsFound()
    {
        // The equation comes to rest at 20.5. Whole molecules go to and fro between 20 and 21, at equal rates.
        Assert.Equal(0.5, Quoted(RareWarning(Solve(Build.Network("=> X; 3*(20.5 - X); => Y; 30; Y => ; Y"), Planned)), "spread of X"), 0.01);
    }

    [Fact]
    public void AnEstimateWarnsOfRareSpeciesBeforeItSpendsItsWork()
    {
        INetwork network = Build.Network(JumpModels.Saturated);
        using var stop = new CancellationTokenSource();
        string? told = null;
        void Hear(string warning)
        {
            told = warning;
            stop.Cancel();
        }

        Assert.ThrowsAny<OperationCanceledException>(
            () => ((CompilerServices.IProblem)network).Estimate(network.InitialState, 0, 10, Planned with { Tolerance = 0.03, OnWarning = Hear }, stop.Token));
        Assert.EndsWith("(MSK208)", told, StringComparison.Ordinal);
    }

    [Fact]
    public void AnEstimateThatWarnedEarlyStillQuotesWhatExactJumpsGive()
    {
        (INetwork network, List<string> told) = (Build.Network(JumpModels.Saturated), []);
        MeanEstimate estimate = ((CompilerServices.IProblem)network).Estimate(network.InitialState, 0, 10, Planned with { Tolerance = 0.05, OnWarning = told.Add });
        string warning = Assert.Single(estimate.Warnings, each => each.EndsWith("(MSK208)", StringComparison.Ordinal));
        Assert.DoesNotContain("paths of exact jumps", told[0], StringComparison.Ordinal);
        Assert.Contains(warning, told);

        // The chain's steady state has the mean 1.2, and the spread 1.55. A trial has at least 64 paths.
        Assert.Equal(1.2, Quoted(warning, "mean of S"), 4 * 1.55 / Math.Sqrt(64));
    }

    [Fact]
    public void AnEstimateFindsAFaultThatLeavesNoSign()
    {
        INetwork network = Build.Network("=> X; 3*(20.5 - X); => Y; 30; Y => ; Y");
        SolverOptions options = Planned with { Tolerance = 0.02, Observables = [(_, x) => Math.Abs(x[0] - 20.5)], ObservableNames = ["distance"] };
        MeanEstimate estimate = ((CompilerServices.IProblem)network).Estimate(network.InitialState, 0, 10, options);
        Assert.Equal(0.5, Quoted(Assert.Single(estimate.Warnings), "mean of distance"), 0.01);
    }

    private static Ensemble Solve(INetwork network, SolverOptions options) => network.SolveEnsemble(network.InitialState, 0, 10, 1000, options);

    private static string? RareWarning(Ensemble ensemble) => ensemble.Warnings.SingleOrDefault(each => each.EndsWith("(MSK208)", StringComparison.Ordinal));

    private static double Quoted(string? warning, string figure)
    {
        Match match = Regex.Match(warning ?? "", $@"The {figure} at t = 10 is \S+, and was (\S+) on \S+ paths of exact jumps");
        Assert.True(match.Success, warning);
        return double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
    }
}
