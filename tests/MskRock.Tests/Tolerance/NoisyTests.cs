namespace MskRock.Tests.Tolerance;

/// <summary>Each bound is the tolerance, plus four standard errors of the ensemble.</summary>
public class NoisyTests
{
    private static readonly SolverOptions Options = new() { Seed = 1, OnWarning = _ => { } };

    [Theory]
    [InlineData(1e-1, 4000)]
    [InlineData(1e-2, 20_000)]
    [InlineData(1e-3, 60_000)]
    public void AFastComponentAndTheSlowOneThatItDrivesMeetTheTolerance(double tolerance, int paths)
    {
        var problem = new DrivenByFastNoise(1e4);
        Ensemble ensemble = problem.SolveEnsemble([0, 0], 0, 2, paths, Options with { Tolerance = tolerance, SaveAt = [0.5] });
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        foreach ((int time, double t) in ensemble.Times.Index())
        {
            (double[] means, double[] spreads) = problem.At(t);
            for (int i = 0; i < 2; i++)
            {
                Assert.Equal(means[i], ensemble.Mean(time)[i], tolerance * problem.At(2).Means[i] + 4 * spreads[i] / Math.Sqrt(paths));
                AssertSpread(spreads[i], ensemble.StandardDeviation(time)[i], tolerance, paths);
            }
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    public void TheBeadGetsBothSpreads(Method? method)
    {
        const int paths = 2000;
        Ensemble ensemble = new Bead().SolveEnsemble([0, 0], 0, 0.1, paths, method is { } named ? Options with { Method = named } : Options);
        Assert.True(ensemble.Accuracy.Verdict == Verdict.Verified, ensemble.Accuracy.ToString());
        Assert.All([0, 1], i => AssertSpread(Bead.Spreads[i], ensemble.StandardDeviation(^1)[i], 0.01, paths));
    }

    [Fact]
    public void ADampingThatInflatesASpreadAtEveryStiffStepNeverPasses()
    {
        var options = Options with { Method = Method.MskRock, NoiseDamping = NoiseDamping.Chebyshev, MaxSteps = 2000 };
        Ensemble ensemble = new Bead().SolveEnsemble([0, 0], 0, 0.1, 100, options);
        Assert.False(ensemble.Accuracy.Passed);
        Assert.Contains("was not met", Assert.Single(ensemble.Warnings));
    }

    [Fact]
    public void NoiseThatReachesWhatTheQuietPathNeverSeesIsFollowed()
    {
        // Averaging over the swings gives a variance of about 1 − e^(−0.15·t), or a spread of 0.88. Very short steps give 0.874.
        const int paths = 2000;
        Ensemble ensemble = new QuinticWell().SolveEnsemble([0.5, 0], 0, 10, paths, Options);
        Assert.Equal(0, ensemble.FailedPaths);
        AssertSpread(0.874, ensemble.StandardDeviation(^1)[1], 0.01, paths);
    }

    [Fact]
    public void ASquareRootProcessThatTouchesZeroMeetsTheTolerance()
    {
        const int paths = 100_000;
        const double start = 0.1, level = TouchingZero.Level, decay = 0.1353352832366127;
        double mean = level + (start - level) * decay, spread = Math.Sqrt(start * (decay - decay * decay) + level / 2 * (1 - decay) * (1 - decay));
        Ensemble ensemble = new TouchingZero().SolveEnsemble([start], 0, 2, paths, Options);
        Assert.Equal(mean, ensemble.Mean(^1)[0], spread * (0.01 + 4 / Math.Sqrt(paths)));
        Assert.Equal(spread, ensemble.StandardDeviation(^1)[0], spread * (0.05 + 8 / Math.Sqrt(paths)));
        Assert.Equal(mean, ensemble.Mean(^1)[0], ensemble.StepError(^1)[0] + 4 * ensemble.StandardError(^1)[0]);
        Assert.Equal(Verdict.Verified, ensemble.Accuracy.Verdict);
    }

    [Fact]
    public void AnObservableIsHeldToTheToleranceToo()
    {
        // The radius hardly varies, so its spread asks more of the steps than the components do.
        const int paths = 4000;
        const double sigma = 0.01, end = 20, exact = 1 + 2 * sigma * sigma * end;
        var options = Options with { Observables = [(t, x) => x[0] * x[0] + x[1] * x[1] - 1], Method = Method.SecondOrder };
        Ensemble ensemble = new NoisyRotation(sigma).SolveEnsemble([1, 0], 0, end, paths, options);
        double spread = 2 * sigma * Math.Sqrt(end);
        Assert.Equal(exact - 1, ensemble.Observables.Mean(^1)[0], spread * (0.01 + 4 / Math.Sqrt(paths)));
    }

    [Fact]
    public void LostPathsFailTheAccuracy()
    {
        Ensemble ensemble = new Riccati(1).SolveEnsemble([1, 0.5], 0, 1.5, 64, Options);
        Assert.InRange(ensemble.FailedPaths, 1, 63);
        Assert.False(ensemble.Accuracy.Passed);
        Assert.Contains(ensemble.Warnings, warning => warning.Contains("lost paths"));
    }

    private static void AssertSpread(double expected, double actual, double tolerance, int paths) =>
        Assert.Equal(expected, actual, expected * (5 * tolerance + 4 / Math.Sqrt(2.0 * paths)));
}
