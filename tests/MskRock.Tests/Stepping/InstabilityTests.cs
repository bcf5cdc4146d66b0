namespace MskRock.Tests.Stepping;

/// <summary>A step that goes unstable is mended by more stages, or is an error. It is never a large number.</summary>
public class InstabilityTests
{
    private const double H = 0.01;
    private static readonly Term Follow = (t, x, dx) => dx[0] = 1e4 * (x[1] - x[0]), Decay = (t, x, dx) => dx[1] = -x[0];

    [Theory]
    [InlineData(300)]
    [InlineData(1e3)]
    [InlineData(1e5)]
    public void DriftsThatAreStifferTogetherGetMoreOuterStages(double k)
    {
        var opaque = new Ode(2, (t, x, dx) => dx[0] = 1e7 * (x[1] - x[0]), (t, x, dx) => dx[1] = -k * x[0]);
        foreach (StepMethod step in new StepMethod[] { new Coupled(k).CreateStepper().Step, opaque.CreateStepper().Step })
        {
            Assert.InRange(Largest(step, [1, 1]), 0, 1.25);
        }
    }

    /// <summary>The drift is −1 above the wall, so no sound step lifts the state by more than a few steps' fall.</summary>
    [Theory]
    [InlineData(0.0333)]
    [InlineData(0.0001)]
    [InlineData(-0.005)]
    public void AWallFlingsNoStateOff(double start)
    {
        Term wall = (t, x, dx) => dx[0] = -1e7 * Math.Min(x[0], 0), fall = (t, x, dx) => dx[0] = -1;
        StepMethod[] steps = [new Floor().CreateStepper().Step, new Ode(1, wall, fall).CreateStepper().Step, new BoundedOde(1, wall, fall, _ => 1e7, _ => 0).CreateStepper().Step];
        foreach (StepMethod step in steps)
        {
            double[] x = [start];
            Exception failure = Record.Exception(() => Assert.InRange(Largest(step, x), 0, Math.Abs(start) + 6 * H));
            Assert.True(failure is null || (failure is SolverException && failure.Message.Contains("Advance")), failure?.Message);
            Assert.InRange(x[0], -2 * H, Math.Abs(start) + 6 * H);
        }

        double[] advanced = [start];
        new Floor().CreateStepper(new() { StepSize = H }).Advance(0, 1, advanced);
        Assert.Equal(0, advanced[0], H);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(0.1)]
    [InlineData(0)]
    public void ABoundThatIsTooLowIsOverruled(double share) =>
        Assert.InRange(Largest(new BoundedOde(2, Follow, Decay, _ => share * 1e4, _ => 0).CreateStepper().Step, [1.01, 1]), 0, 1.3);

    [Fact]
    public void TooFewFixedStagesGiveOneStepOfTheFormulaAndThenAnError()
    {
        var options = new SolverOptions { Method = Method.SkRock, Stages = new(1, 2) };
        foreach (StepMethod step in new StepMethod[] { new TwoModes().CreateStepper(options).Step, new Ode(3, Follow, Decay).CreateStepper(options).Step })
        {
            double[] x = [1.1, 1, 1];
            step(0, H, x, []);
            Assert.Equal(1.1 - H * 1e4 * 0.1, x[0], 1e-12);
            double[] before = [.. x];
            Assert.Contains("Stages", Assert.Throws<SolverException>(() => step(H, H, x, [])).Message);
            Assert.Equal(before, x);
            Assert.Throws<SolverException>(() => step(H, H, [1.2, 1, 1], []));
        }

        Assert.Equal([1], new TwoModes().CreateStepper(options).StepMany(0, H, [1, 1, 1, 1.1, 1, 1], []).ToArray());
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e3)]
    [InlineData(1e5)]
    public void AnOscillationThatTheStepAmplifiesIsAnError(double omega)
    {
        var opaque = new Ode(2, slow: (t, x, dx) => (dx[0], dx[1]) = (x[1], -omega * omega * x[0]));
        foreach (StepMethod step in new StepMethod[] { new Harmonic(omega).CreateStepper().Step, opaque.CreateStepper().Step })
        {
            double[] x = [1, 0];
            Assert.Contains("oscillates", Assert.Throws<SolverException>(() => Largest(step, x)).Message);
            Assert.InRange(double.Hypot(x[0], x[1] / omega), 0, 3);
        }
    }

    [Theory]
    [InlineData(201, 0)]
    [InlineData(220, 0)]
    [InlineData(500, 300)]
    public void AMildInstabilityIsFoundBeforeItGrowsLarge(double rate, double level)
    {
        var declared = new BoundedOde(1, null, (t, x, dx) => dx[0] = -rate * (x[0] - level), _ => 0, _ => 100);
        (double[] one, double[] pair, double[] rows) = ([level + 1], [1, 0], [.. Enumerable.Repeat(1.0, 40)]);
        (StepMethod step, Coupled.Stepper coupled) = (declared.CreateStepper(new() { Method = Method.SkRock }).Step, new Coupled(rate).CreateStepper());
        for (int k = 0; k < 1000; k++)
        {
            step(k * H, H, one, []);
            coupled.Step(k * H, H, pair, []);
            Assert.Empty(coupled.StepMany(k * H, H, rows, []).ToArray());
        }

        Assert.All([one[0] - level, .. pair, .. rows], value => Assert.Equal(0, value, 1e-3));
    }

    [Fact]
    public void StagesThatCrossAKinkGiveNoLargeNumber()
    {
        // Each component moves towards the next, so all stay between 0 and 2. A stable step may overshoot by as much.
        var problem = new Ode(3, (t, x, dx) =>
        {
            for (int i = 0; i < 3; i++)
            {
                dx[i] = (x[(i + 1) % 3] > x[i] ? 1e4 : 2) * (x[(i + 1) % 3] - x[i]);
            }
        });
        double[] x = [1, 0, 2];
        Assert.True(Record.Exception(() => Largest(problem.CreateStepper(new() { Method = Method.SkRock }).Step, x)) is null or SolverException);
        Assert.All(x, value => Assert.InRange(value, -2, 4));
    }

    /// <summary>Noise throws the slow cubic far out, where its own drift is large enough to hide the fast one's ruin.</summary>
    [Fact]
    public void OneComponentsDriftExcusesNoRuinOfAnother()
    {
        (var random, TwoCubics.Stepper stepper) = (new Random(700), new TwoCubics().CreateStepper());
        for (int path = 0; path < 5000; path++)
        {
            double u = 2 * (random.NextDouble() - 0.5);
            double[] x = [u, u * u * u + u];
            for (double t = 0.5; t < 0.54; t += H)
            {
                stepper.Step(t, H, x, [0.4 * (random.NextDouble() - 0.5), 0.4 * (random.NextDouble() - 0.5)]);
                Assert.InRange(x[0], -3, 3);
            }
        }
    }

    /// <summary>The first component is thrown to where its drift is huge, infinite or NaN. The second moves fast, as it should.</summary>
    [Theory]
    [InlineData(1e15)]
    [InlineData(1e50)]
    [InlineData(1e200)]
    public void AnEndWhoseDriftOverflowsIsAnError(double thrownTo)
    {
        Term drift = (t, x, dx) => (dx[0], dx[1]) = (Math.Abs(x[0]) <= 1 ? thrownTo / H : (x[0] * x[0]) - Math.Pow(x[0], 9), -1e3);
        double[] x = [1, 5];
        Assert.Throws<SolverException>(() => new BoundedOde(2, null, drift, _ => 0, _ => 0).CreateStepper(new() { Method = Method.SkRock }).Step(0, H, x, []));
        Assert.Equal([1, 5], x);
    }

    [Fact]
    public void AStartOnAJumpAndAPulseWithinAStepAreNoInstability()
    {
        (var options, double[] x, double[] y) = (new SolverOptions { Method = Method.SkRock }, [1, 0], [0, 0]);
        new Ode(2, slow: (t, z, dz) => (dz[0], dz[1]) = (z[1], -z[0] - 0.3 * Math.Sign(z[1]))).CreateStepper(options).Step(0, H, x, []);
        Assert.Equal([1, -H], x);

        // The pulse's integral is 0.035, which a first-order step has only roughly.
        new Ode(2, slow: (t, z, dz) => (dz[0], dz[1]) = (-1000 * z[0], Math.Exp(-Math.Pow((t - 0.05) / 0.02, 2)))).CreateStepper(options).Step(0, 0.1, y, []);
        Assert.InRange(y[1], 0.01, 0.07);
    }

    [Fact]
    public void GrowthAndAResolvedOscillationAreNoInstability()
    {
        double[] x = [1, 0];
        Largest(new Harmonic(Math.Tau).CreateStepper().Step, x);
        Assert.Equal(Math.Pow(1 + Math.Pow(Math.Tau * H, 2), 50), double.Hypot(x[0], x[1] / Math.Tau), 1e-9);

        x = [1];
        Largest(new Ode(1, slow: (t, y, dy) => dy[0] = 50 * y[0]).CreateStepper(new() { Method = Method.SkRock }).Step, x);
        Assert.Equal(1, x[0] / Math.Pow(1.5, 100), 1e-9);
    }

    [Fact]
    public void ADriftThatJumpsIsNoInstability()
    {
        double[] x = [0.0333];
        Assert.InRange(Largest(new Ode(1, slow: (t, y, dy) => dy[0] = y[0] > 0 ? -1 : 2).CreateStepper().Step, x), 0, 0.0333);
        Assert.InRange(x[0], -2 * H, 2 * H);
    }

    [Fact]
    public void AStepMayEndOutsideTheDomainForItsCallerToMend()
    {
        Term[] terms = [(t, x, dx) => dx[0] = -1 - Math.Sqrt(x[0]), (t, x, dx) => dx[0] = x[0] < 0 ? throw new ArithmeticException() : -1 - Math.Sqrt(x[0])];
        foreach (Term term in terms)
        {
            double[] x = [0.0025];
            new Ode(1, slow: term).CreateStepper(new() { Method = Method.SkRock }).Step(0, H, x, []);
            Assert.Equal(0.0025 - 1.05 * H, x[0], 1e-15);
        }
    }

    // The largest magnitude of any component over 100 steps.
    private static double Largest(StepMethod step, double[] x) => Enumerable.Range(0, 100).Max(k =>
    {
        step(k * H, H, x, []);
        return x.Max(Math.Abs);
    });
}
