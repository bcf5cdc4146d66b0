namespace MskRock.Tests.Stepping;

/// <summary>A mode that is stiffer than an oscillation is all that the radius shows. Without growth, the true amplitude is at most 1.</summary>
public partial class HiddenOscillationTests
{
    private const double H = 0.01;
    private const int Steps = 400, Rows = 11;

    public enum Way
    {
        Step,
        StepWithoutBounds,
        StepMany,
        AdvanceByOneStep,
        AdvanceMany,
        Solve,
    }

    public static TheoryData<Way> Ways => [.. Enum.GetValues<Way>()];

    /// <summary>One step amplifies these by anything from a half to a hundred times.</summary>
    [Theory]
    [MemberData(nameof(Ways))]
    public void AnAmplifiedOscillationIsAnErrorAndNoLargeNumber(Way way)
    {
        foreach (Method method in new[] { Method.SkRock, Method.MskRock })
        {
            foreach (double turn in new[] { 1.2, 3, 10, 25 })
            {
                foreach ((double units, double noise) in new[] { (1e3, 0.0), (1e-4, 1.0) })
                {
                    (double largest, bool isRefused) = Run(way, new(turn / H, 0, units, noise), method);
                    Assert.True(isRefused, $"{method} at {turn}");
                    Assert.InRange(largest, 0, 300);
                }
            }
        }
    }

    /// <summary>The steps fall short of true growth, which multiplies the state by at least e⁸ here.</summary>
    [Theory]
    [MemberData(nameof(Ways))]
    public void TrueGrowthAndDampedOscillationsAreNotRefused(Way way)
    {
        foreach ((double turn, double growth) in new[] { (0, 0.02), (0, 0.7), (0.02, 0.1), (0.05, 0), (0.5, -0.5), (1, -20) })
        {
            (double largest, bool isRefused) = Run(way, new(turn / H, growth / H, 1, 1), Method.SkRock);
            Assert.False(isRefused, $"{growth} ± {turn}i");
            Assert.InRange(largest, growth > 0 ? 1000 : 0, 2 * Math.Exp(Math.Max(0, growth) * Steps));
        }
    }

    [Fact]
    public void TheErrorSaysWhatToChange()
    {
        var options = new SolverOptions { StepSize = H, Method = Method.SkRock };
        SolverException failure = Assert.Throws<SolverException>(() => new Spring(1e3, 0, 1e3, 0).Solve([1, 0, 1, 1], 0, 1, options));
        Assert.Contains("well below its period", failure.Message);
    }

    /// <summary>Euler's step multiplies the amplitude by √(1 + turn²), which is at least 4 %. Whether a trial sees that depends on the phase.</summary>
    [Theory]
    [InlineData(0.29)]
    [InlineData(0.32)]
    [InlineData(0.4)]
    public void AMildAmplificationIsRefusedOnceItAddsUp(double turn)
    {
        for (int phase = 0; phase < 12; phase++)
        {
            (Harmonic.Stepper stepper, double[] x) = (new Harmonic(turn / H).CreateStepper(), [Math.Cos(phase), Math.Sin(phase)]);
            int taken = Enumerable.Range(0, Steps).TakeWhile(k => Record.Exception(() => stepper.Step(k * H, H, x, [])) is null).Count();
            Assert.InRange(Math.Pow(1 + turn * turn, taken / 2.0), 4, 300);
        }
    }

    private static (double Largest, bool IsRefused) Run(Way way, Spring spring, Method method)
    {
        (var options, var random) = (new SolverOptions { StepSize = H, Method = method, Seed = 3 }, new Random(3));
        (Spring.Stepper stepper, Ode.Stepper opaque) = (spring.CreateStepper(options), new Ode(4, (t, x, dx) => spring.Fast(x, dx), (t, x, dx) => spring.Slow(x, dx)).CreateStepper(options));
        int rows = way is Way.StepMany or Way.AdvanceMany ? Rows : 1, calls = way is Way.AdvanceMany or Way.Solve ? 1 : Steps;
        double[] states = [.. Enumerable.Range(0, rows).SelectMany(row => new[] { Math.Cos(row), Math.Sin(row) * spring.Units, 1, 1 })];
        (double largest, bool isRefused) = (0, false);
        for (int k = 0; k < calls && !(isRefused && rows == 1); k++)
        {
            double[] dW = [.. Enumerable.Range(0, rows).Select(_ => 0.3 * (random.NextDouble() - 0.5))];
            isRefused |= way switch
            {
                Way.Step => Fails(() => stepper.Step(k * H, H, states, dW)),
                Way.StepWithoutBounds => Fails(() => opaque.Step(k * H, H, states, [])),
                Way.StepMany => !stepper.StepMany(k * H, H, states, dW).IsEmpty,
                Way.AdvanceByOneStep => Fails(() => stepper.Advance(k * H, (k + 1) * H, states)),
                Way.AdvanceMany => !stepper.AdvanceMany(0, Steps * H, states).IsEmpty,
                _ => Fails(() => spring.Solve(states, 0, Steps * H, options).Final.CopyTo(states)),
            };
            largest = Math.Max(largest, states.Chunk(4).Max(x => double.Hypot(x[0], x[1] / spring.Units)));
            calls = isRefused ? Math.Min(calls, k + 20) : calls;
        }

        return (largest, isRefused);

        static bool Fails(Action call) => Record.Exception(call) is { } failure && Assert.IsType<SolverException>(failure) is not null;
    }

    [SdeProblem(Dimension = 4, NoiseDimension = 1)]
    internal sealed partial class Spring(double frequency, double growth, double units, double noise)
    {
        public double Units => units;

        public void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[3] = -1e5 * x[3];

        public void Slow(ReadOnlySpan<double> x, Span<double> dx)
        {
            dx[0] = (growth * x[0]) + (frequency * x[1] / units);
            dx[1] = (growth * x[1]) - (frequency * x[0] * units);
            dx[2] = -1e4 * x[2];
        }

        private void Diffusion(ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> gdW) => gdW[2] = noise * dW[0];
    }
}
