namespace MskRock.Tests.Tolerance;

public class NoiseFreeTests
{
    private static readonly SolverOptions Options = new() { OnWarning = _ => { } };

    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(1e-6, 1.037)]
    public void NoStepCrossesAPole(double pole, double speed)
    {
        Solution path = new Ode(1, slow: (t, x, dx) => dx[0] = -speed * x[0] / (pole + x[0])).Solve([1], 0, 2, Options with { SaveAt = [0.5, 1.1] });
        Assert.Equal(1 - 0.5 * speed, path.State(0)[0], 0.005);
        Assert.Equal(0, path.State(1)[0], 0.005);
        Assert.Equal(0, path.Final[0], 0.005);
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
    }

    [Fact]
    public void AnOscillationBehindAStiffModeKeepsItsAmplitudeAndPhase()
    {
        var problem = new Ode(3, (t, x, dx) => dx[2] = -1e6 * x[2], (t, x, dx) => (dx[0], dx[1]) = (10 * x[1], -10 * x[0]));
        Solution path = problem.Solve([1, 0, 1], 0, 3, Options with { SaveAt = [1, 2] });
        Assert.All(path.Times.Index(), each => Assert.Equal(Math.Cos(10 * each.Item), path.State(each.Index)[0], 0.01));
        Assert.Equal(Method.SecondOrder, path.Statistics.Method);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    public void RobertsonsProblemMeetsItsTolerance(double tolerance)
    {
        // The values at t = 40 are from Hairer and Wanner's test set.
        var problem = new Ode(3, slow: (t, y, dy) =>
        {
            (dy[0], dy[2]) = (-0.04 * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] * y[1]);
            dy[1] = -dy[0] - dy[2];
        });
        Solution path = problem.Solve([1, 0, 0], 0, 40, Options with { Tolerance = tolerance });
        Assert.Equal(1, path.Final[0] / 0.7158271, tolerance);
        Assert.Equal(1, path.Final[1] / 9.185535e-6, tolerance);
    }

    [Theory]
    [InlineData(0.3071)]
    [InlineData(0.4999)]
    [InlineData(0.93)]
    public void ASwitchThatNobodyAnnouncedIsFound(double jump)
    {
        Solution path = new Ode(1, slow: (t, x, dx) => dx[0] = t < jump ? -30 * x[0] : 100 - 30 * x[0]).Solve([0], 0, jump + 0.02, Options);
        Assert.Equal(1, path.Final[0] / (100 / 30.0 * (1 - Math.Exp(-0.6))), 0.01);
    }

    [Fact]
    public void AnErrorOfTheSplitThatShortStepsLeaveNeverPasses()
    {
        // A leaves through Fast and arrives through Slow, so averaging over η loses some of it, and a stiff Slow keeps η as it is.
        var problem = new Ode(
            3, (t, x, dx) => dx[0] = -2000 * x[0], (t, x, dx) => (dx[0], dx[1], dx[2]) = (20 * x[1], 2000 * x[0] - 20 * x[1], -3000 * x[2]));
        foreach (SolverOptions options in new[] { Options, Options with { Method = Method.MskRock } })
        {
            Solution path = problem.Solve([1, 0, 1], 0, 1, options);
            Assert.Equal(2000 / 2020.0, path.Final[1], 0.01);
            Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
        }
    }

    [Fact]
    public void MultirateIsChosenWhereSlowIsDear()
    {
        var rod = new Rod(3000, refinement: 1000);
        double[] start = [.. Enumerable.Range(0, 3000).Select(i => 2 + Math.Cos(Math.PI * i / 300))];
        Assert.Equal(Method.MskRock, rod.Solve(start, 0, 100, Options).Statistics.Method);
    }

    [Fact]
    public void AChaoticPathWarnsInBoundedTime()
    {
        Solution path = new Lorenz().Solve([1, 1, 1], 0, 60, Options with { MaxSteps = 50_000 });
        Assert.False(path.Accuracy.Passed);
        Assert.InRange(path.Grid.Steps, 1000, 50_000);
        Assert.Contains("MaxSteps = 50,000", Assert.Single(path.Warnings));
    }

    [Fact]
    public void TooFewAllowedStepsWarn()
    {
        Solution path = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (x[1], -x[0])).Solve([1, 0], 0, 5, Options with { MaxSteps = 20, Tolerance = 1e-5 });
        Assert.False(path.Accuracy.Passed);
        Assert.InRange(path.Grid.Steps, 2, 20);
        Assert.Contains("Raise MaxSteps", Assert.Single(path.Warnings));
    }

    [Fact]
    public void AnAbsoluteToleranceSparesAComponentBelowIt()
    {
        var problem = new Ode(3, slow: (t, x, dx) => (dx[0], dx[1], dx[2]) = (-x[0], 30 * x[2], -30 * x[1]));
        long Steps(double absolute) => problem.Solve([1, 1e-9, 0], 0, 2, Options with { AbsoluteTolerance = absolute }).Grid.Steps;
        Assert.True(Steps(1e-6) * 4 < Steps(0));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(200)]
    public void ANodeThatHoldsOnlyRoundingErrorsBuysNoSteps(int cells)
    {
        var ring = new Ode(cells, slow: (t, x, dx) =>
        {
            for (int i = 0; i < cells; i++)
            {
                dx[i] = x[(i + cells - 1) % cells] - 2 * x[i] + x[(i + 1) % cells];
            }
        });
        Solution path = ring.Solve([.. Enumerable.Range(0, cells).Select(i => Math.Cos(Math.PI * i / 10))], 0, 10, Options);
        Assert.Equal(Math.Exp(-10 * (2 - 2 * Math.Cos(Math.PI / 10))), path.Final[0], 0.004);
        Assert.True(path.Accuracy.Verdict == Verdict.Verified, path.Accuracy.ToString());
        Assert.InRange(path.Grid.Steps, 2, 200);
    }

    [Fact]
    public void ABlowUpIsNamed() => Assert.Equal(1, Assert.Throws<SolverException>(() => new Riccati(0).Solve([1, 1], 0, 2, Options)).Time, 0.02);
}
