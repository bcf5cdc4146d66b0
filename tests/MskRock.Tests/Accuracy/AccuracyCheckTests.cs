namespace MskRock.Tests.Accuracy;

public class AccuracyCheckTests
{
    [Theory]
    [InlineData(1UL)]
    [InlineData(2UL)]
    [InlineData(3UL)]
    public void WellResolvedRunsPass(ulong seed)
    {
        var options = new SolverOptions { StepSize = 0.01, Seed = seed, SaveAt = [0, 0.5] };
        AccuracyReport[] reports =
        [
            new Sinh().CheckAccuracy([0], 0, 1, 300, options),
            new Relaxation { Sigma = 0.3 }.CheckAccuracy([1, 1], 0, 2, 300, options with { StepSize = 0.005 }),
            new Wiener(3).CheckAccuracy([0, 0, 0], 0, 1, 16, options),
            new Ode(2, slow: (t, x, dx) => dx[0] = -50 * x[0]).CheckAccuracy([1, 0], 0, 1, 1, options),
        ];
        Assert.All(reports, report => Assert.True(report.Passed, report.ToString()));
    }

    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.5, true)]
    public void ACoarseStepIsMeasuredAgainstTheTolerance(double tolerance, bool passes)
    {
        // Euler's method gives 1.25⁴ with τ = 1/4, and (33/32)³² with τ = 1/32.
        AccuracyReport report = new Ode(1, slow: (t, x, dx) => dx[0] = x[0]).CheckAccuracy([1], 0, 1, 1, new() { StepSize = 0.25, AccuracyTolerance = tolerance });
        Assert.Equal(1 - Math.Pow(1.25, 4) / Math.Pow(33.0 / 32, 32), report.MeanDiscrepancy[0], 1e-9);
        Assert.Equal(passes, report.Passed);
        Assert.Equal(!passes, report.ToString().Contains("Reduce StepSize"));
    }

    // Saved times cut a step of 1 to eighths, and so would they a step of 1/8.
    [Fact]
    public void StepsThatSavedTimesCutShortAreHalvedToo()
    {
        var options = new SolverOptions { StepSize = 1, SaveAt = [.. Enumerable.Range(1, 7).Select(k => k / 8.0)], AccuracyTolerance = 0.01 };
        AccuracyReport report = new Ode(1, slow: (t, x, dx) => dx[0] = x[0]).CheckAccuracy([1], 0, 1, 1, options);
        Assert.Equal(1 - Math.Pow(9.0 / 8, 8) / Math.Pow(65.0 / 64, 64), report.MeanDiscrepancy[0], 1e-9);
        Assert.Equal(Verdict.NotMet, report.Verdict);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(5e3)]
    [InlineData(2e4)]
    public void AnUnresolvedSpreadFailsEvenIfTheFinerRunSharesItsError(double lambda)
    {
        // The true spread is 1.
        var options = new SolverOptions { StepSize = 0.01 };
        double spread = new OrnsteinUhlenbeck(lambda).SolveEnsemble([0], 0, 1, 1000, options).StandardDeviation(^1)[0];
        AccuracyReport report = new OrnsteinUhlenbeck(lambda).CheckAccuracy([0], 0, 1, 1000, options);
        Assert.Equal(Math.Abs(1 - spread) > 0.2, !report.Passed);
        Assert.InRange(report.StandardDeviationDiscrepancy[0], Math.Abs(1 - spread) - 0.2, 1);
    }

    [Fact]
    public void AnObservableThatIsOffFailsTheCheck()
    {
        // Euler's steps inflate |x|² by (1 + τ²) each, so by 10 % here, while both components stay within a wide tolerance.
        var options = new SolverOptions { StepSize = 0.01, AccuracyTolerance = 0.07 };
        Assert.True(new NoisyRotation(0.01).CheckAccuracy([1, 1], 0, 9.5, 64, options).Passed);
        AccuracyReport report = new NoisyRotation(0.01).CheckAccuracy([1, 1], 0, 9.5, 64, options with { Observables = [(t, x) => x[0] * x[0] + x[1] * x[1]] });
        Assert.False(report.Passed);
        Assert.Contains("Observables[0]", report.ToString());
    }

    [Fact]
    public void AComponentThatPeaksBetweenSavedTimesIsJudgedAgainstThatPeak()
    {
        var chain = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (-3 * x[0], 3 * x[0] - 200 * x[1]));
        AccuracyReport report = chain.CheckAccuracy([1, 0], 0, 1000, 1, new() { StepSize = 1, SaveAt = [.. Enumerable.Range(1, 20).Select(k => 50.0 * k)] });
        Assert.True(report.Passed, report.ToString());
    }

    [Fact]
    public void ManyComponentsThatMoveTakeFewLines()
    {
        double[] start = [.. Enumerable.Range(0, 100).Select(i => Math.Cos(Math.PI * (i + 0.5) / 100))];
        AccuracyReport report = new Rod(100, refinement: 1).CheckAccuracy(start, 0, 3000, 8, new() { StepSize = 500 });
        Assert.False(report.Passed);
        Assert.InRange(report.ToString().Split('\n').Length, 2, 9);
    }

    [Fact]
    public void AChosenGridCanBeCheckedToo()
    {
        Assert.True(new DrivenByFastNoise(1e3).CheckAccuracy([0, 0], 0, 1, 200, new()).Passed);
        Assert.False(new Ode(1, slow: (t, x, dx) => dx[0] = x[0]).CheckAccuracy([1], 0, 3, 1, new() { Tolerance = 0.5, AccuracyTolerance = 1e-4 }).Passed);
    }

    [Fact]
    public void ADefaultDampingThatInflatesASpreadIsWarnedOf()
    {
        var options = new SolverOptions { StepSize = 1e-4, OnWarning = _ => { } };
        Assert.Contains("Averaged", Assert.Single(new Bead().SolveEnsemble([0, 0], 0, 0.1, 64, options).Warnings));
        Assert.Empty(new Bead().SolveEnsemble([0, 0], 0, 0.1, 64, options with { NoiseDamping = NoiseDamping.Chebyshev }).Warnings);
        Assert.Empty(new Relaxation { Sigma = 0.3 }.SolveEnsemble([1, 1], 0, 1, 64, options with { StepSize = 0.01 }).Warnings);
    }

    [Fact]
    public void LostPathsFailTheCheck()
    {
        AccuracyReport report = new Riccati(1).CheckAccuracy([1, 0.7], 0, 1.5, 32, new() { StepSize = 0.01 });
        Assert.False(report.Passed);
        Assert.Contains("paths failed", report.ToString());
    }

    [Theory]
    [InlineData(2, 0.05)]
    [InlineData(100, 0.0)]
    [InlineData(100, double.NaN)]
    public void ACheckThatCouldNotFailIsRefused(int paths, double tolerance) => Assert.ThrowsAny<ArgumentException>(
        () => new Sinh().CheckAccuracy([0], 0, 1, paths, new() { StepSize = 0.1, AccuracyTolerance = tolerance }));
}
