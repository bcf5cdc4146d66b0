using MskRock.Ladder;
using MskRock.Tests.Problems;

namespace MskRock.Tests.Tolerance;

/// <summary>Runs that must not be verified with a wrong answer, and runs that must not toil over what nobody asked for.</summary>
public class VerdictTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = _ => { } };

    [Fact]
    public void ClippedNoiseOfARareFastComponentIsResolvedOrNotVerified()
    {
        // By quadrature over the stationary law of X. Long steps give 22.4.
        const int paths = 200;
        Ensemble ensemble = new Fork().SolveEnsemble([0, 0, 0], 0, 10, paths, Options);
        bool isRight = Math.Abs(ensemble.StandardDeviation(^1)[1] / 37.5 - 1) < 0.05 + 4 / Math.Sqrt(2 * paths);
        Assert.True(isRight || ensemble.Accuracy.Verdict != Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.Equal(ensemble.Accuracy.Verdict != Verdict.Verified, ensemble.Warnings.Count > 0);
    }

    [Fact]
    public void RungsThatAgreeBecauseOneRedoesStepsAreNotBelieved()
    {
        // By the Fokker–Planck equation. Both 76 steps and 38, some of them redone, give a mean that is over 0.03 higher.
        const double mean = 0.3098, spread = 0.8696;
        Ensemble ensemble = new TwoWells().SolveEnsemble([1], 0, 20, 100_000, Options);
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);
        Assert.Equal(mean, ensemble.Mean(^1)[0], spread * (0.01 + 4 / Math.Sqrt(100_000)));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(300)]
    public void FastNoiseIsFoundWhateverTheMemoryOfWhatItDrives(double rate)
    {
        // The mean of v is 1, and long steps let it fall towards zero.
        Ensemble ensemble = new RectifiedNoise(1e7, rate, 0).SolveEnsemble([0, 1], 0, 1, 8, Options with { Tolerance = 0.1 });
        Assert.Equal(Verdict.NotMet, ensemble.Accuracy.Verdict);
        Assert.Contains("Component 1", Assert.Single(ensemble.Warnings));
    }

    [Fact]
    public void FastNoiseThatIsMultipliedAndCannotBeResolvedIsNotVerified()
    {
        // The mean of v is e^0.4, and long steps give about 1.1.
        Ensemble ensemble = new RectifiedNoise(1e7, 0, 2000).SolveEnsemble([0, 1], 0, 1, 32, Options with { Method = Method.SecondOrder });
        Assert.Equal((Verdict.NotMet, double.NaN), (ensemble.Accuracy.Verdict, ensemble.StepError(^1)[1]));
    }

    [Fact]
    public void AnObservableThatIsNaNOnAFewPathsIsNamed()
    {
        var options = Options with { Observables = [(t, x) => x[0], (t, x) => Math.Log(2.5 + x[0])], ObservableNames = ["x", "log"] };
        Ensemble ensemble = new Wiener().SolveEnsemble([0], 0, 1, 2000, options);
        Assert.Equal((Verdict.Undecided, false), (ensemble.Accuracy.Verdict, ensemble.Accuracy.Passed));
        Assert.Matches("^log at t = 1 is undefined.*MSK206", Assert.Single(ensemble.Warnings));
    }

    [Fact]
    public void LinearFastNoiseIsNoReasonToResolveIt() => Assert.InRange(new Bead().Solve([0, 0], 0, 0.1, Options).Grid.Steps, 1, 2000);

    [Theory]
    [InlineData(1.95, 3)]
    [InlineData(1.33, 1.335)]
    public void NoiseThatTheStateSwitchesOnIsFound(double from, double to)
    {
        const int paths = 4000;
        Ensemble ensemble = new LateNoise(from, to).SolveEnsemble([1, 0], 0, 1, paths, Options);
        Assert.Equal(1, ensemble.StandardDeviation(^1)[1] / Math.Sqrt(Math.Min(to, 2) - from), 0.05 + 4 / Math.Sqrt(2 * paths));
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);
    }

    [Fact]
    public void ANarrowFeatureInTheStateIsFound()
    {
        double exact = 10 * Math.Exp(-1) + 100 * Math.Exp(-0.69);
        var opaque = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (1, (x[0] > 31 && x[0] < 31.1 ? 1000 : 0) - 0.01 * x[1]));
        Assert.All([new BellInTheState().Solve([0, 10], 0, 100, Options), opaque.Solve([0, 10], 0, 100, Options)], path =>
        {
            Assert.Equal(exact, path.Final[1], 0.01 * exact);
            Assert.Equal(Verdict.Verified, path.Accuracy.Verdict);
        });
    }

    [Fact]
    public void AGridDoesNotVouchForAnotherDelegateOrObservable()
    {
        static Ode Decay(double rate) => new(1, slow: (t, x, dx) => dx[0] = -rate * x[0]);
        SolverOptions first = Options with { Observables = [(t, x) => x[0]] }, given = first with { Grid = Decay(1).Solve([1], 0, 1, first).Grid };
        Assert.Equal(Verdict.Verified, Decay(1).Solve([1], 0, 1, given with { Seed = 2 }).Accuracy.Verdict);
        Assert.Equal(Verdict.Undecided, Decay(-5).Solve([1], 0, 1, given).Accuracy.Verdict);
        Assert.Equal(Verdict.Undecided, Decay(1).Solve([1], 0, 1, given with { Observables = [(t, x) => Math.Exp(9 * x[0])] }).Accuracy.Verdict);
    }

    [Fact]
    public void AFixedStepThatPumpsUpARotationWarns()
    {
        string warning = Assert.Single(new Kubo().SolveEnsemble([1, 0], 0, 5, 1000, Options with { StepSize = 0.005 }).Warnings);
        Assert.Matches(" of (re|im) .*MSK203", warning);
        Assert.Empty(new Kubo().SolveEnsemble([1, 0], 0, 5, 1000, Options with { StepSize = 0.005, Method = Method.SecondOrder }).Warnings);
    }

    [Fact]
    public void NoisyChaosIsUndecidedUnlessThePromiseLeavesItOut()
    {
        var options = Options with { MaxSteps = 20_000 };
        Ensemble all = new ShakenLorenz().SolveEnsemble([1, 1, 1, 1], 0, 50, 1000, options);
        Assert.True(all.Accuracy.Verdict != Verdict.Verified || all.StepError(^1)[2] < 0.01 * all.Mean(^1)[2] + 2.2 * all.StandardError(^1)[2]);
        Assert.Equal(all.Accuracy.Verdict != Verdict.Verified, all.Warnings.Any(warning => warning.EndsWith("(MSK201)", StringComparison.Ordinal)));

        Ensemble some = new ShakenLorenz().SolveEnsemble([1, 1, 1, 1], 0, 50, 64, options with { VerifiedComponents = [3] });
        Assert.True(some.Accuracy.Verdict == Verdict.Verified, some.Accuracy.ToString());
        Assert.Equal(Math.Exp(-1), some.Mean(^1)[3], some.StepError(^1)[3] + 1e-9);
        Assert.Equal(double.NaN, some.StepError(^1)[0]);
        Assert.Contains("covers only Component 3. Other components", some.Accuracy.ToString());
        Assert.DoesNotContain("covers only", all.Accuracy.ToString());
    }

    [Fact]
    public void ThePromiseCanBeLimitedToTheObservables()
    {
        var problem = new Ode(3, slow: (t, x, dx) => (dx[0], dx[1], dx[2]) = (-x[0], 30 * x[2], -30 * x[1]));
        var options = Options with { Observables = [(t, x) => x[0] * x[0]] };
        Ensemble all = problem.SolveEnsemble([1, 1, 0], 0, 5, 1, options), few = problem.SolveEnsemble([1, 1, 0], 0, 5, 1, options with { VerifiedComponents = [] });
        Assert.Equal(Verdict.Verified, few.Accuracy.Verdict);
        Assert.Equal(Math.Exp(-10), few.Observables.Mean(^1)[0], few.Observables.StepError(^1)[0]);
        Assert.True(2 * few.Grid.Steps < all.Grid.Steps);
        Assert.Throws<ArgumentException>(() => problem.Solve([1, 1, 0], 0, 5, Options with { VerifiedComponents = [] }));
        Assert.Throws<ArgumentException>(() => problem.Solve([1, 1, 0], 0, 5, Options with { VerifiedComponents = [3] }));
    }

    [Fact]
    public void ASampleOfAMeshMeetsBothOfItsFields()
    {
        double[] times = [.. Enumerable.Range(1, 100).Select(k => k / 25.0)];
        Solution path = new Interleaved(1500).Solve([.. Enumerable.Repeat(1.0, 3000)], 0, 4, Options with { SaveAt = times });
        Assert.Equal(1, path.Final[1] / Math.Exp(12), 0.01);
        Assert.All([0, 1], field => Assert.InRange(path.Accuracy.MeanDiscrepancy.Where((each, i) => i % 2 == field && each >= 0).Count(), 500, 1000));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void TheOvershootOfAStopBuysNoSteps(double level)
    {
        // The mean time is by quadrature.
        const int paths = 1000;
        Ensemble ensemble = new EscapeFromAWell(level).SolveEnsemble([level - 2], 0, 1000, paths, Options);
        Assert.Equal(41.03, ensemble.Event("Escaped").MeanFirstTime, 41.03 * (0.01 + 5 / Math.Sqrt(paths)));
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.InRange(ensemble.Grid.Steps, 1, 140_000);
    }

    [Fact]
    public void ATrialStateThatATermRefusesOnlyShortensTheStep()
    {
        var problem = new Ode(1, slow: (t, x, dx) => dx[0] = x[0] < 0 ? throw new InvalidOperationException("negative") : 0.001 - x[0]);
        Assert.Equal(0.001 + 0.999 * Math.Exp(-10), problem.Solve([1], 0, 10, Options).Final[0], 1.1e-5);
        Assert.Throws<InvalidOperationException>(
            () => new Ode(1, slow: (t, x, dx) => dx[0] = x[0] < 0 ? throw new InvalidOperationException("negative") : -1).Solve([1], 0, 10, Options));
    }

    [Fact]
    public void NoiseOnTooFewStepsIsStillNoise()
    {
        Ensemble ensemble = new OrnsteinUhlenbeck(1).SolveEnsemble([0], 0, 5, 1000, Options with { MaxSteps = 16 });
        Assert.NotEqual(Verdict.Verified, ensemble.Accuracy.Verdict);
        Assert.InRange(ensemble.Grid.Steps, 2, 16);
        Assert.DoesNotContain("no noise", ensemble.Accuracy.ToString());
        Assert.Contains("Raise MaxSteps", ensemble.Accuracy.ToString().Split('\n')[0]);
    }

    [Fact]
    public void AMergeThatItsShardsStepsAreTooLongForSaysWhatToChange()
    {
        // The bound is put one standard error of a shard over the tolerance. A shard may have two, and a merge of nine only two thirds.
        const int paths = 64;
        (double mean, double spread, var problem) = (1e4 / Math.E, Math.Sqrt(1 - Math.Exp(-2)), new OrnsteinUhlenbeck(1));
        SolverOptions options = Options with { Method = Method.SkRock };
        Ensemble first = problem.SolveEnsemble([1e4], 0, 1, paths, options);
        (var plan, double tolerance) = ((Plan)first.Grid, (first.StepError(0)[0] - (spread / Math.Sqrt(paths))) / first.Mean(0)[0]);
        var tight = new Plan(plan.Rung, plan.Evidence with { Tolerances = plan.Evidence.Tolerances with { Relative = tolerance } }, plan.Subject);
        Ensemble[] Shards(SolverOptions each) => [.. Enumerable.Range(0, 9).Select(k => problem.SolveEnsemble([1e4], 0, 1, paths, each with { FirstPath = k * paths }))];

        Ensemble[] shards = Shards(options with { Grid = tight });
        Assert.All(shards, shard => Assert.Equal(Verdict.Verified, shard.Accuracy.Verdict));
        Assert.Matches("^Undecided.* 576 merged paths .* again with a smaller Tolerance", Assert.Single(Ensemble.Merge(shards).Warnings));

        var again = Ensemble.Merge(Shards(options with { Tolerance = tolerance / 2 }));
        Assert.Equal(Verdict.Verified, again.Accuracy.Verdict);
        Assert.Equal(mean, again.Mean(0)[0], tolerance * mean);
    }

    [Fact]
    public void AllSeedsGetOnePlan() => Assert.Single(
        Enumerable.Range(1, 4).Select(seed => new Kubo().Solve([1, 0], 0, 0.5, Options with { Seed = (ulong)seed }).Grid.Rung.Numbers())
            .DistinctBy(numbers => string.Join(' ', numbers)));

    [Fact]
    public void APathThatIsLostOnItsRungIsTakenAgainOnTheNext()
    {
        // An event ruins the one state that path 21 has at t = 0.5 on the chosen rung.
        double forbidden = double.NaN;
        var problem = new Trapped(x => x == forbidden);
        var options = Options with { SaveAt = [0.5], KeepPaths = true };
        Ensemble sound = problem.SolveEnsemble([1], 0, 1, 40, options);
        forbidden = sound.PathState(21, 0)[0];
        Ensemble rescued = problem.SolveEnsemble([1], 0, 1, 40, options with { Grid = sound.Grid });
        Assert.Equal(0, rescued.FailedPaths);
        Assert.Equal(sound.PathState(20, ^1), rescued.PathState(20, ^1));
        Assert.InRange(Math.Abs(sound.PathState(21, ^1)[0] - rescued.PathState(21, ^1)[0]), double.Epsilon, 0.05);
        Assert.Equal(rescued.PathState(21, ^1), problem.Solve([1], 0, 1, options with { Grid = sound.Grid, FirstPath = 21 }).Final);
    }

    [Fact]
    public void NamesReachResultsAndMessages()
    {
        Assert.Equal(["re", "im"], new Kubo().Solve([1, 0], 0, 0.1, Options).Names);
        Assert.Equal(["x0", "x1"], new LateNoise(0, 1).SolveEnsemble([0, 0], 0, 1, 2, Options with { StepSize = 0.5 }).Names);
        Assert.Matches("mean of (re|im) at t = 0.1", new Kubo().SolveEnsemble([1, 0], 0, 0.1, 64, Options).Accuracy.ToString());
        Assert.Matches(" (re|im) ", Assert.Throws<SolverException>(() => new Kubo().CreateStepper().Step(0, 1, [1e308, 1e308], [0])).Message);
        Assert.Throws<ArgumentException>(() => new Kubo().Solve([1, 0], 0, 1, Options with { ObservableNames = ["one"] }));
    }

    [Fact]
    public void AFixedStepHasNoStepError() =>
        Assert.Equal([double.NaN], new Wiener().SolveEnsemble([0], 0, 1, 2, Options with { StepSize = 0.5 }).StepError(^1).ToArray());
}
