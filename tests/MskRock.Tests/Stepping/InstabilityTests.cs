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

    /// <summary>The same wall, beside a component that changes by most of its size in each step, in any units.</summary>
    [Theory]
    [InlineData(1e5, 1)]
    [InlineData(1e7, 1e9)]
    [InlineData(1e7, 1e-9)]
    public void AFastMoverExcusesNoThrowOfAnother(double k, double size)
    {
        Term[] walls =
        [
            (t, x, dx) => dx[0] = -k * Math.Min(x[0], 0),
            (t, x, dx) => (dx[0], dx[1]) = (-k * Math.Min(x[0], 0), -1e4 * x[1]),
            (t, x, dx) => dx[0] = -(float)k * MathF.Min((float)x[0], 0),
            (t, x, dx) => dx[0] = Math.Exp(-Math.Sqrt(k) * x[0]),
        ];
        foreach (Method method in new[] { Method.MskRock, Method.SkRock })
        {
            var options = new SolverOptions { Method = method };
            StepMethod[] steps =
            [
                new FloorBesideDecay(k).CreateStepper(options).Step,
                .. walls.Select(wall => (StepMethod)new Ode(2, wall, (t, x, dx) => (dx[0], dx[1]) = (-1, -60 * x[1])).CreateStepper(options).Step),
            ];
            Assert.All(steps, step => StaysWithin(-2 * H, 0.0333 + 6 * H, step, [0.0333, size]));
        }

        (FloorBesideDecay.Stepper stepper, double[] rows) = (new FloorBesideDecay(k).CreateStepper(), [.. Enumerable.Range(0, 40).Select(i => i % 2 == 0 ? 1e-3 * i : size)]);
        for (int n = 0; n < 10; n++)
        {
            stepper.StepMany(n * H, H, rows, []);
            Assert.All(rows.Where((_, i) => i % 2 == 0), value => Assert.InRange(value, -2 * H, 0.04 + 6 * H));
        }
    }

    /// <summary>The follower of a switch stays between 0 and 1. A stable step may overshoot by a few times as much.</summary>
    [Theory]
    [InlineData(300)]
    [InlineData(1e4)]
    public void NoiseThatFlipsASwitchThrowsNoFollower(double k)
    {
        (SwitchFollower.Stepper stepper, var random) = (new SwitchFollower(k).CreateStepper(), new Random(5));
        double[] starts = [.. Enumerable.Range(0, 800).Select(i => i % 2 == 0 ? random.NextDouble() : 0.02 * (random.NextDouble() - 0.5))], rows = [.. starts];
        double[] dW = [.. Enumerable.Range(0, 400).Select(_ => 0.6 * (random.NextDouble() - 0.5))];
        int[] failed = stepper.StepMany(0, H, rows, dW).ToArray();
        for (int row = 0; row < dW.Length; row++)
        {
            double[] x = starts[(2 * row)..(2 * row + 2)];
            Assert.Equal(failed.Contains(row), Record.Exception(() => stepper.Step(0, H, x, [dW[row]])) is SolverException);
            Assert.Equal(x[0], rows[2 * row], 1e-9);
            Assert.InRange(x[0], -10, 10);
        }

        Assert.InRange(failed.Length, 0, 4);
    }

    /// <summary>Noise moves a wall past the state, or moves the equilibrium of a steep exponential. Neither takes the state far from that.</summary>
    [Fact]
    public void NoiseThatMovesAWallThrowsNoFollower()
    {
        StepMethod[] steps = [new MovingWall().CreateStepper().Step, new ExponentialFollower().CreateStepper().Step];
        foreach (StepMethod step in steps)
        {
            for (double dW = 0.2; dW < 2.1; dW += 0.2)
            {
                double[] x = [0.0125, 0];
                Assert.True(Record.Exception(() => step(0, H, x, [dW])) is null or SolverException);
                Assert.InRange(x[0], -6 * dW, 6 * dW);
            }
        }
    }

    /// <summary>Inflows of 5 and 3 fill a fast binding from zero. Each amount grows by over a quarter a step, against its own fast drift.</summary>
    [Fact]
    public void GrowthAlongACurvedEquilibriumIsNotRefused()
    {
        Term bind = (t, x, dx) =>
        {
            double rate = 1e6 * (x[0] * x[1] - x[2]);
            (dx[0], dx[1], dx[2]) = (-rate, -rate, rate);
        };
        double[] x = [0, 0, 0];
        Largest(new Ode(3, bind, (t, y, dy) => (dy[0], dy[1]) = (5, 3)).CreateStepper().Step, x);

        // (5 − c)(3 − c) = c.
        Assert.Equal((9 - Math.Sqrt(21)) / 2, x[2], 0.1);
    }

    /// <summary>Each starts from zero and grows many times over in a step, since another component drives it.</summary>
    [Theory]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    public void ComponentsThatOthersDriveAreNotRefused(Method method)
    {
        var options = new SolverOptions { Method = method };
        double[] gated = [0, 0.955];
        Largest(new Ode(2, (t, x, dx) => dx[0] = 1e4 * (Math.Max(x[1] - 1, 0) - x[0]), (t, x, dx) => dx[1] = 1).CreateStepper(options).Step, gated);
        Assert.Equal(0.955, gated[0], 5 * H);

        // The heat equation's matrix is symmetric, so nothing oscillates, and no value leaves the unit ball.
        Term heat = (t, x, dx) =>
        {
            for (int i = 1; i < x.Length - 1; i++)
            {
                dx[i] = 1e4 * (x[i - 1] + x[i + 1] - 2 * x[i]);
            }
        };
        for (int spike = 1; spike < 29; spike++)
        {
            double[] x = new double[30];
            x[spike] = 1;
            Assert.InRange(Largest(new Ode(30, heat, (t, y, dy) => dy[0] = 0.1).CreateStepper(options).Step, x), 0, 1);
        }
    }

    /// <summary>Every cell that the heat reaches grows from zero. The stages take about 200 calls, and the first estimate of the radius 50.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(300)]
    public void CheckingAStepFromAColdMeshCostsLessThanItsStages(int heatedCells)
    {
        int calls = 0;
        Term heat = (t, x, dx) =>
        {
            calls++;
            for (int i = 1; i < x.Length - 1; i++)
            {
                dx[i] = 2e6 * (x[i - 1] + x[i + 1] - 2 * x[i]) + (i >= 1000 && i < 1000 + heatedCells ? t : 0);
            }
        };
        double[] u = new double[2000];
        new Ode(u.Length, slow: heat).CreateStepper(new() { Method = Method.SkRock }).Step(0, H, u, []);

        // The total heat goes by the z² term of the Chebyshev polynomial: 1/6, and a little more with damping.
        Assert.InRange(u.Sum() / (heatedCells * H * H), 1.0 / 6, 0.18);
        Assert.InRange(calls, 200, 500);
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

    /// <summary>In the second problem Slow's radius is zero, which would ask for one outer stage. The delegates take no kernel's own step.</summary>
    [Theory]
    [InlineData(1, 40)]
    [InlineData(3, 12)]
    public void FixedStagesAreTakenWhateverTheRadii(int outer, int inner)
    {
        (var options, double[] x, double[] y) = (new SolverOptions { Stages = new(outer, inner) }, [0.5, 0.7], [0.5, 0.7]);
        new SwitchFollower(1e4).CreateStepper(options).Step(0, H, x, [0]);
        new Ode(2, (t, z, dz) => dz[0] = 1e4 * (1 - z[0]), (t, z, dz) => dz[1] = -z[1]).CreateStepper(options).Step(0, H, y, []);
        Assert.Equal(y, x, (expected, actual) => Math.Abs(expected - actual) < 1e-12);

        (x, y) = ([1, 1], [1, 1]);
        new Coupled(20).CreateStepper(options with { Stages = new(outer, 500) }).Step(0, 1e-3, x, []);
        new Ode(2, (t, z, dz) => dz[0] = 1e7 * (z[1] - z[0]), (t, z, dz) => dz[1] = -20 * z[0]).CreateStepper(options with { Stages = new(outer, 500) }).Step(0, 1e-3, y, []);
        Assert.Equal(y, x, (expected, actual) => Math.Abs(expected - actual) < 1e-9);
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

    /// <summary>The follower's gap may grow a thousandfold in a step, from rounding. Thrown towards zero, it would not even have grown.</summary>
    [Theory]
    [InlineData(Method.MskRock)]
    [InlineData(Method.SkRock)]
    [InlineData(Method.SecondOrder)]
    public void ABoundThatIsLowFromTheStartThrowsNoFollowerOff(Method method)
    {
        foreach (double share in new[] { 0.5, 0.86, 0.97, 0.992, 0.997 })
        {
            var problem = new BoundedOde(2, (t, x, dx) => dx[0] = 1e5 * (x[1] - x[0]), (t, x, dx) => dx[1] = 300 - x[1], _ => share * 1e5, _ => 1);
            for (double h = 0.005; h < 0.02; h *= 1.03)
            {
                (BoundedOde.Stepper stepper, double[] x) = (problem.CreateStepper(new() { Method = method }), [301, 301]);
                for (int k = 0; k < 40; k++)
                {
                    stepper.Step(k * h, h, x, []);
                    Assert.Equal(300 + Math.Exp(-(k + 1) * h), x[0], 0.05 * 300);
                }
            }
        }
    }

    /// <summary>
    /// One stage multiplies x by 1 − rate·H, which never grows by a quarter. So if the bound held at the first step, only the step in 31
    /// that is examined can tell.
    /// </summary>
    [Theory]
    [InlineData(203, 203, 1)]
    [InlineData(220, 220, 1)]
    [InlineData(203, 203, 40)]
    [InlineData(220, 220, 40)]
    [InlineData(100, 202, 1)]
    [InlineData(100, 202, 40)]
    public void WhatAnExaminationFindsIsNotLostWhenTheStepIsTakenAgain(double firstRate, double rate, int rows)
    {
        var problem = new SlightlyUnderrated { Rate = firstRate };
        SlightlyUnderrated.Stepper stepper = problem.CreateStepper();
        if (firstRate != rate)
        {
            stepper.Step(-H, H, [1], []);
            problem.Rate = rate;
        }

        double[] x = [.. Enumerable.Repeat(1.0, rows)];
        for (int k = 0; k < 1000; k++)
        {
            Assert.Empty(stepper.StepMany(k * H, H, x, []).ToArray());
            Assert.All(x, value => Assert.InRange(value, -2, 2));
        }

        Assert.All(x, value => Assert.Equal(0, value, 1e-3));
    }

    [Theory]
    [InlineData(Method.SkRock, 1e3)]
    [InlineData(Method.SkRock, 1e4)]
    [InlineData(Method.MskRock, 1e3)]
    [InlineData(Method.MskRock, 1e4)]
    [InlineData(Method.MskRock, 1e5)]
    public void StagesThatCrossAKinkGiveNoLargeNumber(Method method, double k)
    {
        // Each of three components moves towards the next, so all stay between 0 and 2. A stable step may overshoot by as much.
        Term ring = (t, x, dx) =>
        {
            for (int i = 0; i < 3; i++)
            {
                dx[i] = (x[(i + 1) % 3] > x[i] ? k : 2) * (x[(i + 1) % 3] - x[i]);
            }
        };
        StaysWithin(-2, 4, new Ode(4, ring, (t, x, dx) => dx[3] = -60 * x[3]).CreateStepper(new() { Method = method }).Step, [1, 0, 2, 1]);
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

    /// <summary>An odd drift looks straight from its centre, however far the stages throw the state.</summary>
    [Fact]
    public void LoudNoiseThrowsNoCubicFarOut()
    {
        (var random, TwoCubics.Stepper stepper) = (new Random(701), new TwoCubics().CreateStepper(new() { Method = Method.SkRock }));
        for (int path = 0; path < 500; path++)
        {
            double[] x = [0, 0];
            Assert.True(Record.Exception(() => stepper.Step(0, H, x, [0, 8 * (random.NextDouble() - 0.5)])) is null or SolverException);
            Assert.InRange(x[0], -10, 10);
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

    // The first component is in range after each of 100 steps, or until one is refused.
    private static void StaysWithin(double low, double high, StepMethod step, double[] x)
    {
        for (int k = 0; k < 100 && Record.Exception(() => step(k * H, H, x, [])) is var failure; k++)
        {
            Assert.InRange(x[0], low, high);
            if (failure is not null)
            {
                Assert.IsType<SolverException>(failure);
                return;
            }
        }
    }

    // The largest magnitude of any component over 100 steps.
    private static double Largest(StepMethod step, double[] x) => Enumerable.Range(0, 100).Max(k =>
    {
        step(k * H, H, x, []);
        return x.Max(Math.Abs);
    });
}
