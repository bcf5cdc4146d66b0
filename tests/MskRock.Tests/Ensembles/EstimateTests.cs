namespace MskRock.Tests.Ensembles;

public class EstimateTests
{
    private static readonly SolverOptions Quiet = new() { Tolerance = 0.02, OnWarning = _ => { } };

    [Fact]
    public void OverFortySeedsEveryMeanIsWithinItsErrorOnAtLeastThirtySix()
    {
        SolverOptions options = Quiet with { SaveAt = [1, 2], Method = Method.MskRock, MaxDegreeOfParallelism = 1 };
        var problem = new ForcedRelaxation();
        options = options with { Grid = problem.Solve([1, 1], 0, 5, options).Grid };
        MeanEstimate[] estimates = [.. Enumerable.Range(0, 40).Select(seed => problem.Estimate([1, 1], 0, 5, options with { Seed = (ulong)seed }))];
        Assert.All(estimates, each => Assert.Equal(Verdict.Verified, each.Accuracy.Verdict));

        // The scale is the largest mean.
        Assert.All(estimates, each => Assert.InRange(each.Error(0)[1], 0, 0.02 * Math.Max(each.Mean(0)[1], each.Mean(1)[1])));
        Assert.InRange(estimates.Count(each => each.Times.Index().All(time => Enumerable.Range(0, 2).All(i =>
            Math.Abs(each.Mean(time.Index)[i] - ForcedRelaxation.MeanAt(time.Item)) <= each.Error(time.Index)[i]))), 36, 40);
    }

    [Fact]
    public void MostPathsTakeTheLongestStepsWhateverTheThreads()
    {
        List<double> reports = [];
        SolverOptions options = Quiet with { Tolerance = 0.01, Method = Method.SkRock, Observables = [(t, x) => x[0] * x[0]] };
        options = options with { Grid = new Textbook().Solve(Textbook.Start, 0, 1, options).Grid };
        MeanEstimate estimate = new Textbook().Estimate(Textbook.Start, 0, 1, options with { MaxDegreeOfParallelism = 1, Progress = new Receiver(reports.Add) });
        double e = Math.Exp(-1);
        double[] exact = [2 * e, 2 * (1 - e), Math.Exp(0.2), 1000 - (600 * Math.Exp(-0.5))];
        Assert.All(exact.Index(), each => Assert.Equal(each.Item, estimate.Mean(^1)[each.Index], estimate.Error(^1)[each.Index]));
        Assert.Equal((4 * e * e) + ((1 - (e * e)) / 2), estimate.Observables.Mean(^1)[0], estimate.Observables.Error(^1)[0]);
        Assert.True(estimate.Levels[0].Paths > 20 * estimate.Levels[^1].Paths && estimate.Levels[0].Steps < estimate.Levels[^1].Steps / 2, estimate.ToString());
        Assert.Equal(estimate.Mean(0).ToArray(), new Textbook().Estimate(Textbook.Start, 0, 1, options with { MaxDegreeOfParallelism = 3 }).Mean(0).ToArray());
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void BelowAStabilizedRungImplicitStepsTakeOverUnlessTheSchemeIsNamed()
    {
        var problem = new ForcedRelaxation();
        SolverOptions options = Quiet with { Tolerance = 0.01, SaveAt = [1, 2] }, named = options with { Method = Method.SecondOrder };
        StepGrid grid = problem.Solve([1, 1], 0, 5, named).Grid!;
        (MeanEstimate free, MeanEstimate held) = (problem.Estimate([1, 1], 0, 5, options with { Grid = grid }), problem.Estimate([1, 1], 0, 5, named with { Grid = grid }));
        Assert.Equal(Verdict.Verified, free.Accuracy.Verdict);
        Assert.All(free.Times.Index(), time => Assert.Equal(ForcedRelaxation.MeanAt(time.Item), free.Mean(time.Index)[1], free.Error(time.Index)[1]));
        Assert.InRange(free.Levels.Sum(level => level.Work), 0, held.Levels.Sum(level => level.Work) / 2);
    }

    [Fact]
    public void WherePairsDriftApartItTakesOneRung()
    {
        // The observable turns so quickly that no two rungs give a path the same value.
        SolverOptions options = Quiet with { Tolerance = 0.05, Observables = [(t, x) => 1 + Math.Cos(1e6 * x[0])], VerifiedComponents = [] };
        MeanEstimate estimate = new TiltedWells().Estimate([-1], 0, 2, options);
        Assert.Single(estimate.Levels);
        Assert.Equal(Verdict.Verified, estimate.Accuracy.Verdict);
        Assert.Equal(1, estimate.Observables.Mean(0)[0], estimate.Observables.Error(0)[0]);
    }

    [Fact]
    public void ARareEventIsNotTakenForAnImpossibleOne()
    {
        // It has the chance 0.00135, which the first few hundred paths are likely to miss.
        MeanEstimate estimate = new Wiener().Estimate([0], 0, 1, Quiet with { Observables = [(t, x) => x[0] > 3 ? 1 : 0], VerifiedComponents = [] });
        Assert.Equal(0.00135, estimate.Observables.Mean(0)[0], estimate.Observables.Error(0)[0]);
    }

    [Fact]
    public void WithoutNoiseOnePathWillDo()
    {
        MeanEstimate estimate = new ForcedRelaxation { Forcing = 0 }.Estimate([0, 0], 0, 1, Quiet);
        Assert.Equal((1, 0.0, Verdict.Verified), (estimate.Levels.Single().Paths, estimate.Mean(0)[1], estimate.Accuracy.Verdict));
    }

    [Fact]
    public void WhatCannotBeMetIsNotVerified()
    {
        MeanEstimate few = new TiltedWells().Estimate([3], 0, 4, Quiet with { MaxSteps = 4 });
        Assert.NotEqual(Verdict.Verified, few.Accuracy.Verdict);
        Assert.Contains("MaxSteps", few.Warnings[0]);
        MeanEstimate undefined = new Wiener().Estimate([0], 0, 1, Quiet with { Observables = [(t, x) => Math.Sqrt(x[0] + 2)] });
        Assert.Equal((Verdict.Undecided, double.NaN), (undefined.Accuracy.Verdict, undefined.Observables.Error(0)[0]));
    }

    [Fact]
    public void AnOptionThatItWouldIgnoreIsRefused() =>
        Assert.Contains("Leave StepSize out", Assert.Throws<ArgumentException>(() => new Wiener().Estimate([0], 0, 1, new() { StepSize = 0.1 })).Message);

    private sealed class Receiver(Action<double> receive) : IProgress<double>
    {
        public void Report(double value) => receive(value);
    }
}
