using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Every kernel takes the runtime's own functions of the state and the time, and the library's of the parameters.</summary>
public class OwnFunctionTests
{
    private const string Members = """
        double k = 0.32, hill = 5;
        void Slow(double t, ReadOnlySpan<double> x, Span<double> dx)
        {
            dx[0] = Math.Exp(x[0]);
            dx[1] = Math.Exp(k);
            dx[2] = Math.Pow(x[0], hill);
            dx[3] = Math.Pow(x[0], 3) * Math.Pow(x[0], 4);
            dx[4] = Math.Sin(t);
        }
        """;

    private const string Model = """
        var a = 1; var b = 1; var c = 1; var d = 1; var e = 1
        a' = exp(a); b' = exp(k); c' = a^hill; d' = tanh(a) * ln(a); e' = sin(time)
        k = 0.32; hill = 5
        """;

    [Theory]
    [InlineData("[SdeProblem(Dimension = 5)] partial class Problem {")]
    [InlineData("[SdeProblem] partial class Problem { int Dimension { get; } = 5;")]
    public void ABodyGivesTheSameBitsInEveryKernel(string opening) =>
        AssertDrift(new Build(opening + Members + "}").Problems()[0], x => LaneMath.Pow(x, 3) * LaneMath.Pow(x, 4));

    [Fact]
    public void AModelFileGivesTheSameBitsInEveryKernel()
    {
        var build = new Build("""[ReactionNetwork("model.txt")] partial class Network;""", Model);
        AssertDrift(new CompiledProblem(build.Assembly.GetType("Network")!), x => LaneMath.Tanh(x) * LaneMath.Log(x));
    }

    [Fact]
    public void AParameterThatCrossesACutInALongBodyGivesTheSameBitsInEveryKernel()
    {
        string filler = string.Concat(Enumerable.Range(0, 150).Select(i => $"dx[1] += x[1] * {i}e-4 - x[0] * x[1] * 1e-3;\n"));
        var build = new Build($$"""
            [SdeProblem] partial class Problem
            {
                int Dimension { get; } = 2; double k = 0.16;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) { double twice = 2 * k; {{filler}} dx[0] = Math.Exp(twice); }
            }
            """);
        Assert.Contains("SlowPart2", build.Text("Vector"), StringComparison.Ordinal);
        Agreement.Check(build.Problems()[0]);
    }

    [Fact]
    public void AnEventGivesTheSameBitsInEveryKernel()
    {
        CompiledProblem problem = new Build("""
            [SdeProblem(Dimension = 1)] partial class Problem
            {
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 1;
                [SdeEvent] double Hit(ReadOnlySpan<double> x) { if (x[0] < 0) return -1; return Math.Exp(x[0]); }
                void OnHit(Span<double> x) => x[0] = Math.Log(x[0]);
            }
            """).Problems()[0];
        Assert.Equal(3, problem.Kernels.Count);
        foreach ((IKernel kernel, int width) in problem.Kernels)
        {
            foreach (double[] x in Enumerable.Range(1, 200).Select(i => i / 37.0).Chunk(width))
            {
                double[] levels = new double[width], handled = [.. x];
                ((IEventKernel)kernel).EvaluateConditions(0, x, levels);
                ((IEventKernel)kernel).Handle(0, 0, handled, []);
                Assert.Equal(x.Select(LaneMath.Exp), levels);
                Assert.Equal(x.Select(value => LaneMath.Log(value)), handled);
            }
        }
    }

    private static void AssertDrift(CompiledProblem problem, Func<double, double> fourth)
    {
        Assert.Equal(3, problem.Kernels.Count);
        foreach ((IKernel kernel, int width) in problem.Kernels)
        {
            // Enough points that the library's last bit differs at some.
            foreach (double t in Enumerable.Range(1, 200).Select(i => i / 37.0))
            {
                double[] x = [.. Enumerable.Range(0, 5 * width).Select(i => t + (i / 7.0))], dx = new double[x.Length];
                kernel.EvaluateSlow(t, x, dx);
                Func<double, double>[] drift = [LaneMath.Exp, _ => Math.Exp(0.32), y => LaneMath.Pow(y, 5), fourth, _ => LaneMath.Sin(t)];
                Assert.Equal(drift.SelectMany(component => x[..width].Select(component)), dx);
            }
        }
    }
}
