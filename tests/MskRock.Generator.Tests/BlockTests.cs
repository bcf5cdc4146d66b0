using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>What a kernel promises of a block of steps, with all in locals, with inner stages in locals, and with all in spans.</summary>
public class BlockTests
{
    private const int Steps = 3;
    private const double Start = 0.5, Step = 0.125;

    // Component 2 adds up the time outside [0.55, 0.8] that any term is shown.
    private const string Terms = """
        static double Outside(double t) => t < 0.55 || t > 0.8 ? 1 : 0;
        void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) { dx[0] = t - 9 * x[0] * x[1]; dx[2] = Outside(t); }
        void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) { dx[1] = t * x[0] - x[1]; dx[2] = Outside(t); }
        void Diffusion(double t, ReadOnlySpan<double> x, Span<double> g) { g[0] = t * x[1]; g[2] = Outside(t); }
        """;

    private static readonly Lazy<List<CompiledProblem>> Problems = new(() => new Build($$"""
        [SdeProblem(Dimension = 3)] partial class Small { {{Terms}} }
        [SdeProblem(Dimension = 9)] partial class Medium { {{Terms}} }
        [SdeProblem] partial class Unknown { int Dimension { get; } = 9; {{Terms}} }
        """).Problems());

    public static TheoryData<Method, NoiseDamping> Schemes => new()
    {
        { Method.MskRock, NoiseDamping.Chebyshev },
        { Method.MskRock, NoiseDamping.Averaged },
        { Method.SkRock, NoiseDamping.Chebyshev },
        { Method.SecondOrder, NoiseDamping.Chebyshev },
    };

    [Theory]
    [MemberData(nameof(Schemes))]
    public void BlockIsItsStepsOneByOne(Method method, NoiseDamping damping) => Each(method, damping, (kernel, width, plan, x, dW) =>
    {
        (double[] states, double[] kicks) = Advance(kernel, plan, Start, x, dW);
        for (int k = 0; k < Steps; k++)
        {
            Range part = (k * x.Length)..((k + 1) * x.Length);
            (x, double[] kick) = Advance(kernel, plan, Start + (k * Step), x, dW[part]);
            Assert.All(x.Concat(kick), value => Assert.True(double.IsFinite(value)));
            Assert.Equal(x, states[part]);
            Assert.Equal(kick, kicks[part]);
        }
    });

    [Theory]
    [MemberData(nameof(Schemes))]
    public void TimesAreClamped(Method method, NoiseDamping damping) => Each(method, damping, (kernel, width, plan, x, dW) =>
    {
        int witness = 2 * width, last = ((Steps - 1) * x.Length) + witness;
        Assert.NotEqual(x[witness], Advance(kernel, plan, Start, x, dW).States[last]);
        (plan.Earliest, plan.Latest) = (0.55, 0.8);
        Assert.Equal(x[witness], Advance(kernel, plan, Start, x, dW).States[last]);
    });

    [Fact]
    public void KickIsTheNoiseOfASingleRateStep() => Each(Method.SkRock, NoiseDamping.Chebyshev, (kernel, width, plan, x, dW) =>
        Assert.Equal(Start * x[width] * dW[0], Advance(kernel, plan, Start, x, dW).Kicks[0]));

    // At this state the inner stages are unstable, and magnify the noise.
    [Fact]
    public void KickIsNoLargerThanTheUndampedNoise() => Each(Method.MskRock, NoiseDamping.Averaged, (kernel, width, plan, x, dW) =>
    {
        double[] stiff = [.. x.Select(value => 1000 + value)];
        Assert.Equal(Start * stiff[width] * dW[0], Math.Abs(Advance(kernel, plan, Start, stiff, dW[..x.Length]).Kicks[0]));
    });

    [Theory]
    [InlineData("-x[0] * x[0]", false, false)]
    [InlineData("x[1] / k - k * (x[0] - t)", true, false)]
    [InlineData("-x[0] * x[1]", true, true)]
    public void DampingRunsOnlyTheRecurrencesThatItNeeds(string fast, bool withNoise, bool withoutNoise)
    {
        var build = new Build($$"""
            [SdeProblem(Dimension = 2)] partial class Problem
            {
                public double k = 3;
                void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = {{fast}};
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = x[0];
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = x[0];
            }
            """);
        Assert.Equal(withNoise, build.Text("Vector").Contains("vOffset", StringComparison.Ordinal));
        Assert.Equal(withoutNoise, build.Text("Vector").Contains("vBarOffset", StringComparison.Ordinal));
        Agreement.Check(build.Problems()[0]);
    }

    private static (double[] States, double[] Kicks) Advance(IKernel kernel, StepPlan plan, double t, double[] x, double[] dW)
    {
        // What the kernel leaves unwritten stays NaN.
        (double[] states, double[] kicks) = ([.. dW.Select(_ => double.NaN)], [.. dW.Select(_ => double.NaN)]);
        kernel.Advance(plan, t, Step, dW.Length / x.Length, x, dW, states, kicks);
        return (states, kicks);
    }

    private static void Each(Method method, NoiseDamping damping, Action<IKernel, int, StepPlan, double[], double[]> check)
    {
        var random = new Random(1);
        double[] Draw(int length, double size) => [.. Enumerable.Range(0, length).Select(_ => size * random.NextDouble())];
        foreach (CompiledProblem problem in Problems.Value)
        {
            foreach ((IKernel kernel, int width) in problem.Kernels)
            {
                StageCounts[] stages =
                    [.. Enumerable.Range(0, width).Select(lane => new StageCounts(2 + (lane % 3), 4 + (2 * (lane % 2))))];
                StepPlan plan = problem.Plan(new SolverOptions { Method = method, NoiseDamping = damping }, stages);
                check(kernel, width, plan, Draw(problem.Shape.Dimension * width, 1), Draw(Steps * problem.Shape.Dimension * width, 0.3));
            }
        }
    }
}
