namespace MskRock.Tests.Stepping;

internal delegate void StepMethod(double t, double stepSize, Span<double> x, ReadOnlySpan<double> dW);

/// <summary>A step's stability owes nothing to what the stepper saw before, whether or not the generator can read the drifts.</summary>
public class HistoryTests
{
    private const double H = 0.01;

    // Euler's method on x' = −x errs by half of H·e⁻¹ at t = 1, and the fast modes lag by a little more.
    private const double SchemesError = 0.003;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AModeThatBecomesTheStiffestIsFollowed(bool isOpaque)
    {
        var problem = new TwoModes();
        StepMethod step = isOpaque ? Opaque(3, problem.Fast, problem.Slow).CreateStepper().Step : problem.CreateStepper().Step;
        double[] x = [1, 1, 1];
        for (int k = 0; k < 100; k++)
        {
            problem.B = k < 50 ? 1e3 : 1.5e4;
            step(k * H, H, x, []);
        }

        Assert.Equal(Math.Exp(-1), x[2], SchemesError);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void NeitherAStepperNorASolveMissesAModeThatOvertakesInTime(double width)
    {
        double Rate(double t) => 1e3 + 1.4e4 * (width == 0 ? (t < 0.503 ? 0 : 1) : Math.Clamp((t - 0.4) / width, 0, 1));
        var problem = new Ode(3, (t, x, dx) => (dx[0], dx[1]) = (1e4 * (x[2] - x[0]), Rate(t) * (x[2] - x[1])), (t, x, dx) => dx[2] = -(x[0] + x[1]) / 2);
        (double[] x, Ode.Stepper stepper, var options) = ([1, 1, 1], problem.CreateStepper(), new SolverOptions { StepSize = H });
        (double[] y, Overtaking.Stepper translated) = ([1, 1, 1], new Overtaking().CreateStepper());
        for (int k = 0; k < 100; k++)
        {
            stepper.Step(k * H, H, x, []);
            translated.Step(k * H, H, y, []);
        }

        double[] all = [.. x, .. y, .. problem.Solve([1, 1, 1], 0, 1, options).Final, .. problem.SolveEnsemble([1, 1, 1], 0, 1, 9, options).Mean(^1)];
        Assert.All(all, value => Assert.Equal(Math.Exp(-1), value, SchemesError));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ParticlesDoNotCorruptEachOther(bool isOpaque)
    {
        var problem = new CarriedRates();
        StepMethod step = isOpaque ? Opaque(5, problem.Fast, problem.Slow).CreateStepper().Step : problem.CreateStepper().Step;
        double[] first = [1, 1, 1, 2e4, 1e4], second = [1, 1, 1, 1e4, 2e4];
        for (int k = 0; k < 50; k++)
        {
            step(k * H, H, first, []);
        }

        step(0, H, second, []);
        Assert.Equal(1 - H, second[2], 1e-4);

        var random = new Random(1);
        double[][] particles = [.. Enumerable.Range(0, 300).Select(_ => new[] { 1, 1, 1, 1e4 * (0.8 + 0.4 * random.NextDouble()), 1e4 * (0.8 + 0.4 * random.NextDouble()) })];
        for (int k = 0; k < 100; k++)
        {
            Array.ForEach(particles, x => step(k * H, H, x, []));
        }

        Assert.All(particles, x => Assert.Equal(Math.Exp(-1), x[2], SchemesError));
    }

    /// <summary>
    /// A stable step leaves a fast mode no further from its equilibrium than it was, and how far depends on the stages. So two steps
    /// may differ by twice that distance, and by the lag that the slow drift causes.
    /// </summary>
    [Theory]
    [InlineData(Method.MskRock, false)]
    [InlineData(Method.MskRock, true)]
    [InlineData(Method.SkRock, false)]
    [InlineData(Method.SkRock, true)]
    [InlineData(Method.SecondOrder, false)]
    [InlineData(Method.SecondOrder, true)]
    public void RandomStatesAndRatesInRandomOrderAgreeWithANewStepper(Method method, bool isOpaque)
    {
        (var random, var options, var modes, var cycle) = (new Random(2), new SolverOptions { Method = method }, new TwoModes(), new Cycle(1e-9));
        Func<StepMethod>[] makers = isOpaque
            ? [() => Opaque(3, modes.Fast, modes.Slow).CreateStepper(options).Step, () => Opaque(3, cycle.Fast, cycle.Slow).CreateStepper(options).Step]
            : [() => modes.CreateStepper(options).Step, () => cycle.CreateStepper(options).Step];
        StepMethod[] reused = Array.ConvertAll(makers, make => make());
        double Rate() => Math.Pow(10, 3 + 3 * random.NextDouble());
        for (int trial = 0; trial < 1500; trial++)
        {
            (modes.A, modes.B, cycle.Rates[0], cycle.Rates[1], cycle.Rates[2]) = (Rate(), Rate(), Rate(), Rate(), Rate());
            (int which, double h, double level, double offset) = (random.Next(2), H * (0.5 + random.NextDouble()), random.NextDouble() - 0.5, Math.Pow(10, -6 * random.NextDouble()));
            double[] units = [1, which == 0 ? 1 : 1e-9, 1], x = Array.ConvertAll(units, unit => unit * level * (1 + offset * (random.NextDouble() - 0.5))), fresh = [.. x];
            reused[which](0, h, x, []);
            makers[which]()(0, h, fresh, []);
            for (int i = 0; i < 3; i++)
            {
                double allowed = Math.Abs(level) * (2 * offset + h);
                Assert.Equal(level * (1 - h), x[i] / units[i], allowed);
                Assert.Equal(fresh[i] / units[i], x[i] / units[i], isOpaque ? allowed : 1e-9);
            }
        }
    }

    [Fact]
    public void SinglePrecisionTermsAreAsGoodAsDouble()
    {
        (var problem, var options) = (new SinglePrecision(), new SolverOptions { StepSize = H });
        (double[] x, SinglePrecision.Stepper stepper) = ([1, 1], problem.CreateStepper());
        for (int k = 0; k < 100; k++)
        {
            stepper.Step(k * H, H, x, []);
            Assert.All(x, value => Assert.Equal(Math.Exp(-(k + 1) * H), value, SchemesError));
        }

        var exact = new Ode(2, (t, y, dy) => dy[0] = -1e4 * (y[0] - y[1]), (t, y, dy) => dy[1] = -y[0]);
        (Solution single, Solution full) = (problem.Solve([1, 1], 0, 1, options), exact.Solve([1, 1], 0, 1, options));
        Assert.Equal(full.Final[1], single.Final[1], 1e-4);
        Assert.InRange(single.Statistics.Steps, 100, 1.1 * full.Statistics.Steps);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ARadiusThatGrowsWithinAStepLosesNoPath(bool isOpaque)
    {
        (var problem, var random) = (new CubicFollower(), new Random(3));
        StepMethod step = isOpaque ? new OpaqueCubic(problem.Fast).CreateStepper().Step : problem.CreateStepper().Step;
        const int paths = 1000;
        double[] squares = new double[paths];
        for (int path = 0; path < paths; path++)
        {
            double[] x = [0.5, 0.625];
            for (int k = 0; k < 100; k++)
            {
                step(k * H, H, x, [0, Math.Sqrt(-2 * H * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble())]);
                Assert.InRange(x[0], -2.5, 2.5);
            }

            squares[path] = x[1] * x[1];
        }

        // The limit of an infinite rate is an equation for v alone, whose drift is the root of the cubic, by Cardano's formula.
        Ensemble limit = new CubicLimit().SolveEnsemble([0.625], 0, 1, 20_000, new() { StepSize = H, Observables = [(t, v) => v[0] * v[0]] });
        Assert.Equal(limit.Observables.Mean(^1)[0], squares.Average(), 4 * limit.Observables.StandardDeviation(^1)[0] / Math.Sqrt(paths));
    }

    internal static Ode Opaque(int dimension, Plain fast, Plain slow) => new(dimension, (t, x, dx) => fast(x, dx), (t, x, dx) => slow(x, dx));
}
