namespace MskRock.Tests.Scheme;

public partial class StratonovichTests
{
    private const int Paths = 20_000;

    public static TheoryData<Method, NoiseDamping> Schemes => new()
    {
        { Method.MskRock, NoiseDamping.Chebyshev },
        { Method.LinearlyImplicit, NoiseDamping.Averaged },
        { Method.MskRock, NoiseDamping.Averaged },
        { Method.SkRock, NoiseDamping.Chebyshev },
        { Method.SecondOrder, NoiseDamping.Chebyshev },
    };

    // x = exp(−t + 0.8·W), whose mean would be e^(−t) under Itô's reading.
    [Theory]
    [MemberData(nameof(Schemes))]
    public void GeometricMotionHasItsMean(Method method, NoiseDamping damping)
    {
        var options = new SolverOptions { StepSize = 1.0 / 128, Seed = 1, Method = method, NoiseDamping = damping };
        Ensemble translated = new Geometric().SolveEnsemble([1], 0, 1, Paths, options);
        AssertMean(Math.Exp(-1 + 0.32), translated, 0);
        Assert.InRange(translated.Statistics.RetriedSteps, 0, Paths / 100);
        Assert.Equal(
            new Geometric().SolveEnsemble([1], 0, 1, 16, options).Mean(^1)[0],
            new CalledGeometric(x => 0.8 * x).SolveEnsemble([1], 0, 1, 16, options).Mean(^1)[0],
            1e-10);
    }

    // Eight components are too many for locals, and few enough for their stages to be written out.
    [Theory]
    [MemberData(nameof(Schemes))]
    public void AStepIsItosWithTheDriftFrozen(Method method, NoiseDamping damping)
    {
        var options = new SolverOptions { Stages = method == Method.LinearlyImplicit ? null : new(3, 4), Method = method, NoiseDamping = damping };
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8], ito = [.. x], dW = [.. x.Select(value => 0.1 * Math.Sin(value))];
        new Row().CreateStepper(options).Step(0, 0.01, x, dW);
        new ItoRow().CreateStepper(options).Step(0, 0.01, ito, dW);
        Assert.All(x.Zip(ito), pair => Assert.Equal(pair.Second, pair.First, 1e-10));
    }

    // The generators of rotations do not commute. Their squares sum to −2, so the mean decays as e^(−t), and paths stay on the sphere.
    [Theory]
    [InlineData(Method.SkRock)]
    [InlineData(Method.SecondOrder)]
    public void MotionOnASphereStaysThere(Method method)
    {
        var options = new SolverOptions { StepSize = 1.0 / 256, Seed = 2, Method = method, Observables = [(_, x) => SquaredLength(x)] };
        Ensemble paths = new Sphere().SolveEnsemble([0.6, 0, 0.8], 0, 1, Paths / 4, options);
        AssertMean(0.6 / Math.E, paths, 0);
        AssertMean(0.8 / Math.E, paths, 2);
        Assert.Equal(1, paths.Observables.Mean(^1)[0], 0.015);

        static double SquaredLength(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]);
    }

    // The mean of x' = λ·(1 − x) + σ·x∘W' settles at λ/(λ − σ²/2), within a hundredth of a step.
    [Theory]
    [MemberData(nameof(Schemes))]
    public void AStiffComponentGetsItsShiftAtALongStep(Method method, NoiseDamping damping)
    {
        var options = new SolverOptions { StepSize = 0.01, Seed = 3, Method = method, NoiseDamping = damping, OnWarning = _ => { } };
        Ensemble paths = new Stiff().SolveEnsemble([1, 0], 0, 1, 1024, options);

        // The slow component integrates the fast one.
        Assert.Equal(1 / (1 - 0.08), paths.Mean(^1)[1], 0.01);
        Assert.InRange(paths.Statistics.RetriedSteps, 0, paths.Statistics.Steps / 50);
    }

    // The noise of y depends on x alone, so the readings agree. Products of increments would give y a variance of λ·τ/2 more.
    [Fact]
    public void IndependentNoisesAddNoDrift()
    {
        var options = new SolverOptions { StepSize = 0.01, Seed = 4, OnWarning = _ => { } };
        Assert.Equal(new ItoDriven().Solve([0, 0], 0, 1, options).Final, new Driven().Solve([0, 0], 0, 1, options).Final);
    }

    // x = (2 + W/2)², as long as it stays away from zero.
    [Fact]
    public void ARootHasItsMeanUnderATolerance()
    {
        Ensemble paths = new Root().SolveEnsemble([4], 0, 1, Paths, new() { Seed = 5 });
        Assert.Equal(0, paths.FailedPaths);
        AssertMean(4.25, paths, 0);
    }

    // Without noise or drift, one step is τ·½·g_i·∂g_i/∂x_i.
    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void OneStepAddsTheDriftOfEachComponentsOwnNoise(int size)
    {
        double[] start = [.. Enumerable.Range(0, size).Select(i => 1 + (0.1 * i))], coupled = [.. start], pointwise = [.. start];
        new Ring(size).CreateStepper().Step(0, 0.01, coupled, new double[size]);
        new Sines(size).CreateStepper().Step(0, 0.01, pointwise, new double[size]);
        for (int i = 0; i < size; i++)
        {
            Assert.Equal(0.5 * start[i] * Math.Pow(start[(i + 1) % size], 2), (coupled[i] - start[i]) / 0.01, 1e-7);
            Assert.Equal(0.25 * Math.Sin(2 * start[i]), (pointwise[i] - start[i]) / 0.01, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void LanesGiveTheBitsOfScalarCode(Method method, NoiseDamping damping)
    {
        var options = new SolverOptions { StepSize = 0.02, Seed = 6, Method = method, NoiseDamping = damping, OnWarning = _ => { } };
        Assert.Equal(Means(options with { Vectorize = false }), Means(options));

        static double[] Means(SolverOptions options) =>
        [
            .. new Stiff().SolveEnsemble([1, 0], 0, 0.2, 13, options).Mean(^1),
            .. new Sphere().SolveEnsemble([1, 0, 0], 0, 0.2, 13, options).Mean(^1),
            .. new Ring(20).SolveEnsemble([.. Enumerable.Repeat(0.3, 20)], 0, 0.2, 13, options).Mean(^1),
        ];
    }

    private static void AssertMean(double expected, Ensemble paths, int component) =>
        Assert.Equal(expected, paths.Mean(^1)[component], 4 * paths.StandardError(^1)[component]);

    [SdeProblem(Dimension = 1, Calculus = Calculus.Stratonovich)]
    private sealed partial class Geometric
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -0.75 * x[0];

        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -0.25 * x[0];

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 0.8 * x[0];
    }

    [SdeProblem(Dimension = 1, Calculus = Calculus.Stratonovich)]
    private sealed partial class CalledGeometric(Func<double, double> noise)
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -0.75 * x[0];

        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -0.25 * x[0];

        private void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = noise(x[0]);
    }

    [SdeProblem(Dimension = 8, Calculus = Calculus.Stratonovich)]
    private sealed partial class Row
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -50 * x[0] * x[1];

        private static void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            for (int i = 0; i < 8; i++)
            {
                dx[i] = -x[7 - i];
            }
        }

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
        {
            for (int i = 0; i < 8; i++)
            {
                g[i] = 0.8 * x[i];
            }
        }
    }

    [SdeProblem(Dimension = 8)]
    private sealed partial class ItoRow
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -50 * x[0] * x[1];

        private static void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            for (int i = 0; i < 8; i++)
            {
                dx[i] = (0.32 * (i + 1)) - x[7 - i];
            }
        }

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
        {
            for (int i = 0; i < 8; i++)
            {
                g[i] = 0.8 * x[i];
            }
        }
    }

    [SdeProblem(Dimension = 3, NoiseDimension = 3, Calculus = Calculus.Stratonovich)]
    private sealed partial class Sphere
    {
        private static void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW)
        {
            for (int i = 0; i < 3; i++)
            {
                gdW[i] = (x[(i + 1) % 3] * dW[(i + 2) % 3]) - (x[(i + 2) % 3] * dW[(i + 1) % 3]);
            }
        }
    }

    [SdeProblem(Dimension = 2, Calculus = Calculus.Stratonovich)]
    private sealed partial class Stiff
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1e4 * (1 - x[0]);

        private static void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = x[0];

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 40 * x[0];
    }

    [SdeProblem(Dimension = 2, Calculus = Calculus.Stratonovich)]
    private sealed partial class Driven
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e4 * x[0];

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (100, x[0]);
    }

    [SdeProblem(Dimension = 2)]
    private sealed partial class ItoDriven
    {
        private static void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -1e4 * x[0];

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => (g[0], g[1]) = (100, x[0]);
    }

    [SdeProblem(Dimension = 1, Calculus = Calculus.Stratonovich)]
    private sealed partial class Root
    {
        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = Math.Sqrt(x[0]);
    }

    [SdeProblem(Calculus = Calculus.Stratonovich)]
    private sealed partial class Ring(int size)
    {
        private int Dimension => size;

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
        {
            for (int i = 0; i < x.Length; i++)
            {
                g[i] = x[i] * x[(i + 1) % x.Length];
            }
        }
    }

    [SdeProblem(Calculus = Calculus.Stratonovich)]
    private sealed partial class Sines(int size)
    {
        private int Dimension => size;

        private static void Diffusion(ReadOnlySpan<double> x, Span<double> g)
        {
            for (int i = 0; i < x.Length; i++)
            {
                g[i] = Math.Sin(x[i]);
            }
        }
    }
}
