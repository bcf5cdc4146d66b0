namespace MskRock.Tests.Failures;

public class StiffnessTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.01, OnWarning = _ => { } };

    public static TheoryData<Method, bool> Places => new() { { Method.MskRock, true }, { Method.MskRock, false }, { Method.SkRock, true } };

    [Theory]
    [InlineData(Method.MskRock, 1e8)]
    [InlineData(Method.MskRock, 1e12)]
    [InlineData(Method.SkRock, 1e8)]
    [InlineData(Method.SkRock, 1e12)]
    public void ExtremeStiffnessGetsTheRightAnswer(Method method, double lambda)
    {
        Solution path = new Relaxation { Lambda = lambda }.Solve([5, 0], 0, 1, Options with { Method = method });
        Assert.Equal(1 - Math.Exp(-1), path.Final[1], 0.015);
        Assert.Equal(path.Final[1], path.Final[0], 0.015);
        Assert.Empty(path.Warnings);
    }

    [Theory]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    public void PastTheStageLimitTheRefusalComesBeforeAnyStep(Method method)
    {
        int calls = 0;
        var problem = new Ode(1, (t, x, dx) => dx[0] = -1e30 * x[0] + 0 * calls++);
        Assert.Contains("Reduce StepSize", Assert.Throws<SolverException>(() => problem.Solve([1], 0, 1, Options with { Method = method })).Message);
        Assert.Throws<SolverException>(() => problem.SolveEnsemble([1], 0, 1, 1000, Options with { Method = method, MaxDegreeOfParallelism = 1 }));
        Assert.Throws<SolverException>(() => problem.CreateStepper(Options with { Method = method }).Step(0, 1, [1.0], []));

        // The ensemble estimates the radius once for each lane of its first batch.
        Assert.InRange(calls, 1, MskRock.Simd.WideLanes.AreFaster ? 200 : 100);
    }

    /// <summary>The second component's rate jumps past the first's, whose eigenvector the iteration has long settled on.</summary>
    [Theory]
    [MemberData(nameof(Places))]
    public void AHundredfoldJumpInTheRadiusIsFollowed(Method method, bool inFast)
    {
        foreach (double jump in new[] { 0.5, 0.503, 0.9712 })
        {
            Term stiff = (t, x, dx) => (dx[0], dx[1]) = (-2e4 * (x[0] - Math.Cos(t)), -(t < jump ? 1e4 : 1e6) * (x[1] - Math.Sin(t)));
            Ode problem = inFast ? new(3, stiff, (t, x, dx) => dx[2] = x[1]) : new(3, slow: stiff + ((t, x, dx) => dx[2] = x[1]));
            Solution path = problem.Solve([1, 0, 0], 0, 1, Options with { Method = method, SaveAt = [.. Enumerable.Range(1, 99).Select(k => k / 100.0)] });

            // mRKC evaluates Fast up to about three steps ahead.
            Assert.All(path.Times.Index(), each => Assert.Equal(Math.Sin(each.Item), path.State(each.Index)[1], 0.04));
            Assert.Equal(1 - Math.Cos(1), path.Final[2], 0.03);
        }
    }

    [Theory]
    [MemberData(nameof(Places))]
    public void ABoundThatIsTooLowIsReplacedWithAWarning(Method method, bool inFast)
    {
        foreach ((double bound, double from) in new[] { (0.0, 0), (1e3, 0), (8e4, 0), (1e3, 0.5) })
        {
            Term stiff = (t, x, dx) => dx[0] = -(t < from ? 1e3 : 1e5) * (x[0] - Math.Cos(t));
            var problem = new BoundedOde(1, inFast ? stiff : null, inFast ? null : stiff, _ => inFast ? bound : 0, _ => inFast ? 0 : bound);
            Solution path = problem.Solve([2], 0, 1, Options with { Method = method });
            Assert.Equal(Math.Cos(1), path.Final[0], 0.04);
            Assert.Contains(path.Warnings, warning => warning.Contains("Raise the bound"));
        }
    }

    [Theory]
    [InlineData(double.NaN, 0.0)]
    [InlineData(double.NaN, 0.5)]
    [InlineData(-1.0, 0.0)]
    [InlineData(double.PositiveInfinity, 0.5)]
    public void AMeaninglessBoundIsNamed(double bound, double from)
    {
        Term decay = (t, x, dx) => dx[0] = -x[0];
        Func<double, double> bad = t => t < from ? 1 : bound;
        foreach (BoundedOde problem in new BoundedOde[] { new(1, decay, decay, bad, _ => 1), new(1, decay, decay, _ => 1, bad) })
        {
            var error = Assert.Throws<SolverException>(() => problem.Solve([1], 0, 1, Options));
            Assert.Contains("SpectralRadius returned", error.Message);
            Assert.Equal(from, error.Time, 0.04);
            Assert.Throws<SolverException>(() => problem.CreateStepper().Step(1, 0.1, [1.0], []));
        }
    }

    [Theory]
    [InlineData(30)]
    [InlineData(300)]
    [InlineData(1e5)]
    public void AStronglyOscillatoryProblemIsRefused(double omega)
    {
        Term rotation = (t, x, dx) => (dx[0], dx[1]) = (omega * x[1], -omega * x[0]);
        Term spring = (t, x, dx) => (dx[0], dx[1]) = (x[1], -omega * omega * x[0]);
        Ode[] problems = [new(2, rotation), new(2, slow: rotation), new(2, spring), new(2, slow: spring), new(2, (t, x, dx) => dx[0] = omega * x[1], (t, x, dx) => dx[1] = -omega * x[0])];
        foreach ((int k, Ode problem) in problems.Index())
        {
            Assert.All([Method.MskRock, Method.SkRock], method =>
            {
                Exception error = Record.Exception(() => problem.Solve([1, 0], 0, 1, Options with { Method = method }));
                Assert.True(error is SolverException && error.Message.Contains("oscillatory"), $"Problem {k}: {error?.Message}");
            });
        }

        var bounded = new BoundedOde(2, null, rotation, _ => 0, _ => omega);
        Assert.Contains("oscillatory", Assert.Throws<SolverException>(() => bounded.Solve([1, 0], 0, 1, Options)).Message);
    }

    [Fact]
    public void ResolvedOrWellDampedOscillationsAreSolved()
    {
        Assert.Equal(Math.Cos(10), new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (x[1], -x[0])).Solve([1, 0], 0, 10, Options with { StepSize = 0.001 }).Final[0], 0.01);
        Term spiral = (t, x, dx) => (dx[0], dx[1]) = (-1e3 * (x[0] - 1) + 1e3 * x[1], -1e3 * (x[0] - 1) - 1e3 * x[1]);
        Assert.All([new Ode(2, spiral), new Ode(2, slow: spiral)], problem => Assert.Equal(1, problem.Solve([0, 0], 0, 1, Options).Final[0], 1e-6));

        // Van der Pol's limit cycle has amplitude 2.009, and its eigenvalues are complex much of the way round.
        var cycle = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (x[1], (1 - x[0] * x[0]) * x[1] - x[0]));
        Solution path = cycle.Solve([0.1, 0], 0, 500, Options with { SaveAt = [.. Enumerable.Range(0, 200).Select(k => 490 + k * 0.05)] });
        Assert.Equal(2.009, Enumerable.Range(0, 200).Max(k => path.State(k)[0]), 0.03);
    }

    [Theory]
    [InlineData(250)]
    [InlineData(1e4)]
    public void StiffnessThatOnlyTheCouplingHasIsCovered(double rate)
    {
        // Slow is nilpotent, yet the pair decays to 1 at about this rate.
        Solution path = new Relaxation { Lambda = 1e7, Rate = rate }.Solve([0, 0], 0, 2, Options);
        Assert.Equal(1, path.Final[1], 1e-3);
    }

    [Fact]
    public void RobertsonsProblemMatchesItsReference()
    {
        // The values at t = 40 are from Hairer and Wanner's test set. Its Jacobian at the start hides nearly all of the stiffness.
        var problem = new Ode(3, slow: (t, y, dy) =>
        {
            dy[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
            dy[2] = 3e7 * y[1] * y[1];
            dy[1] = -dy[0] - dy[2];
        });
        Solution path = problem.Solve([1, 0, 0], 0, 40, Options with { Method = Method.SkRock });
        Assert.Equal(0.7158271, path.Final[0], 1e-4);
        Assert.Equal(9.185535e-6, path.Final[1], 1e-8);
    }

    [Fact]
    public void TooFewFixedStagesAreMadeUpForOrRefused()
    {
        List<string> warnings = [];
        var options = Options with { Stages = new(2, 2), OnWarning = warnings.Add };
        Assert.Equal(1 - Math.Exp(-1), new Relaxation { Lambda = 1e4 }.Solve([0, 0], 0, 1, options).Final[1], 0.01);
        Assert.Contains("redone", Assert.Single(warnings));
        Assert.Contains("Raise Stages", Assert.Throws<SolverException>(() => new Relaxation { Lambda = 1e12 }.Solve([0, 0], 0, 1, options)).Message);
    }
}
