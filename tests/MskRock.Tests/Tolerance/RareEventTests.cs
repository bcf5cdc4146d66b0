using MskRock.Tests.Problems;

namespace MskRock.Tests.Tolerance;

/// <summary>The step error of what few paths meet. The state at t = 1 is normal, and passes 3.0902 spreads with the chance 0.001.</summary>
public class RareEventTests
{
    private const double Chance = 0.001, Spreads = 3.0902, Density = 0.003367;
    private static readonly double Spread = Math.Sqrt(1 - Math.Exp(-2));
    private static readonly OrnsteinUhlenbeck Problem = new(1);
    private static readonly SolverOptions Options = new() { Method = Method.SkRock, OnWarning = _ => { } };

    [Theory]
    [InlineData(1, 0)]
    [InlineData(-250, 7)]
    public void AnIndicatorInWhichFewPairsDifferStillHasItsBiasBounded(double height, double floor)
    {
        SolverOptions options = Options with { Observables = [(t, x) => floor + (x[0] > Spreads * Spread ? height : 0)] };
        options = options with { Grid = Problem.Solve([0], 0, 1, options).Grid };
        Ensemble[] runs = [.. Enumerable.Range(1, 10).Select(seed => Problem.SolveEnsemble([0], 0, 1, 10_000, options with { Seed = (ulong)seed }))];

        // A step of one stage is X − h·(X + 0.525·Q) + Q, by the paper's formulas. It keeps the law normal, so all its bias is in the spread.
        double h = 1.0 / options.Grid.Steps, variance = 2 * h * Math.Pow(1 - (0.525 * h), 2) * (1 - Math.Pow(1 - h, 2 / h)) / (1 - Math.Pow(1 - h, 2));
        double bias = Density * Spreads * Math.Abs((Math.Sqrt(variance) / Spread) - 1);
        double Bound(Ensemble run) => run.Observables.StepError(0)[0] / Math.Abs(height);
        Assert.InRange(runs.Count(run => Bound(run) >= bias), 8, 10);

        // So many pairs miss a chance of 3/n once in twenty times.
        Assert.All(runs, run => Assert.InRange(Bound(run), 3.0 / run.Data.Totals.Pairs.Count, 2 * Chance));
    }

    [Fact]
    public void AnObservableThatNoPathMovedHasNoBoundOfZero()
    {
        SolverOptions options = Options with { SaveAt = [0, 0.01], Observables = [(t, x) => x[0] > 1 ? 1 : 0, (t, x) => x[0] > 9 ? 1 : 0] };
        Ensemble run = Problem.SolveEnsemble([0], 0, 1, 1000, options);
        Assert.Equal([0, 0], run.Observables.StepError(0).ToArray());
        Assert.Equal((0, double.NaN), (run.Observables.Mean(1)[0], run.Observables.StepError(^1)[1]));
        Assert.Equal(3.0, run.Observables.StepError(1)[0] * run.Data.Totals.Pairs.Count, 0.5);
    }

    [Fact]
    public void AnEstimateDoesNotTakeLevelsWithoutADifferenceForExact()
    {
        SolverOptions options = Options with { Tolerance = 0.02, VerifiedComponents = [], Observables = [(t, x) => x[0] > Spreads * Spread ? 1 : 0] };
        options = options with { Grid = Problem.Solve([0], 0, 1, options).Grid };
        IEnumerable<EstimatedMeans> estimates = Enumerable.Range(1, 20).Select(seed => Problem.Estimate([0], 0, 1, options with { Seed = (ulong)seed }).Observables);
        Assert.InRange(estimates.Count(each => Math.Abs(each.Mean(0)[0] - Chance) <= each.Error(0)[0]), 18, 20);
    }
}
