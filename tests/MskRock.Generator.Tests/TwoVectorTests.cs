using MskRock.CompilerServices;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>A kernel on two vectors gives each what it would get alone, and shares only what follows from the time.</summary>
public class TwoVectorTests
{
    private static Build With(string slow, string extra = "", int dimension = 2) => new($$"""
        [SdeProblem(Dimension = {{dimension}})] partial class Problem
        {
            double K { get; } = 3;
            void Fast(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = x[0] < 0 && x[1] < 0 ? 0 : -K * x[0] * x[1];
            void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) { {{slow}} }
            void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[1] = x[0];
            {{extra}}
        }
        """);

    [Theory]
    [InlineData("double s = Math.Sin(t), y = x[0] * s, c = Math.Cos(s); s += 1; dx[1] = y + c * s + Math.Exp(t) * Math.Exp(x[1]);")]
    [InlineData("double s = K; if (x[0] > 0) s = t; if (t > 0.372) s += x[1]; dx[1] = s;")]
    [InlineData("double low_y = K, high_y = 2 * K, y = x[0] > 0 ? high_y : low_y, shared = 3 * K; dx[1] = y * y * shared + Math.Sin(t);")]
    public void BothHalvesTakeTheTextbooksStep(string slow)
    {
        CompiledProblem problem = With(slow).Problems()[0];
        Assert.Equal(16, problem.Kernels[^1].Width);
        Assert.All(Enumerable.Range(1, 4), seed => Agreement.Check(problem, seed));
    }

    [Fact]
    public void AGuardMayCompareWithTheTime()
    {
        var build = new Build("""
            [SdeProblem(Dimension = 2)] partial class Problem
            {
                void Fast(double t, ReadOnlySpan<double> x, Span<double> dx)
                {
                    double r = x[0] < t && x[1] < t ? 0 : 3 * x[0] * x[1];
                    (dx[0], dx[1]) = (-r, -r);
                }
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];
            }
            """);
        Assert.True(build.Problems()[0].Shape.IsPaired);
        Agreement.Check(build.Problems()[0]);
    }

    /// <summary>Two negative populations do not react, so without Slow they stay as they are.</summary>
    [Fact]
    public void ANaNInOneHalfDoesNotHideAGuardInTheOther()
    {
        CompiledProblem problem = new Build("""
            [SdeProblem(Dimension = 2)] partial class Problem
            {
                void Fast(ReadOnlySpan<double> x, Span<double> dx)
                {
                    double r = x[0] < 0 && x[1] < 0 ? 0 : 3 * x[0] * x[1];
                    (dx[0], dx[1]) = (-r, -r);
                }
                void Slow(ReadOnlySpan<double> x, Span<double> dx) { }
            }
            """).Problems()[0];
        (IKernel kernel, int width) = problem.Kernels[^1];
        StepPlan plan = problem.Plan(new SolverOptions(), [.. Enumerable.Repeat(new StageCounts(1, 4), width)]);
        foreach (bool lowIsNaN in new[] { false, true })
        {
            double[] x = [.. Enumerable.Range(0, 2 * width).Select(i => i % width < width / 2 == lowIsNaN ? double.NaN : -1)];
            double[] end = new double[x.Length];
            kernel.Advance(plan, 0, 0.1, 1, x, [], end, []);
            Assert.Equal(x, end);
        }
    }

    [Fact]
    public void AFunctionOfTheStepsTimeIsComputedOnce()
    {
        string text = With("dx[1] = Math.Sin(t) - x[0];").Text("Vector512");
        string step = text[text.IndexOf("void MultirateSteps", StringComparison.Ordinal)..text.IndexOf("void SingleRateSteps", StringComparison.Ordinal)];
        Assert.Equal(2, step[..step.IndexOf("foreach", StringComparison.Ordinal)].Split("LaneMath.Sin(").Length);
        Assert.Contains("forcing[k]", step, StringComparison.Ordinal);
    }

    /// <summary>Scalar code calls each function at each step. The blocks are no multiple of the lanes, and some steps have later stages.</summary>
    [Theory]
    [InlineData("double w = K * t, f = Math.Exp(Math.Cos(w)); dx[1] = f - x[1] * Math.Pow(1 + w, 3.5) + Math.Sin(1e6 * w);", 2)]
    [InlineData("double f = Math.Sin(t < 0.33 ? t : 2 * t); f += x[0]; dx[1] = Math.Tanh(f) + (float)Math.Log(1 + t) - x[1];", 2)]
    [InlineData("dx[1] = Math.Cos(t) - 400 * t * x[1]; dx[4] = Math.Cos(t) + Math.Cos(K);", 5)]
    public void ATabulatedFunctionOfTheTimeGivesTheScalarBits(string slow, int dimension)
    {
        Build build = With(slow, dimension: dimension);
        Assert.Contains("forcing[k]", build.Text("Vector512"), StringComparison.Ordinal);
        Ensemble Solve(bool vectorize) => build.Problems()[0].SolveEnsemble(
            [.. Enumerable.Repeat(1.0, dimension)], 1.37, 16, new() { StepSize = 0.01, SaveAt = [0.215], Vectorize = vectorize, OnWarning = _ => { } });
        (Ensemble onLanes, Ensemble scalar) = (Solve(true), Solve(false));
        Assert.Equal(0, onLanes.FailedPaths);
        Assert.Equal(scalar.Mean(^1).ToArray(), onLanes.Mean(^1).ToArray());
    }

    [Theory]
    [InlineData("", 5)]
    [InlineData("[SdeEvent] double Reached(ReadOnlySpan<double> x) => x[0] - 1;", 2)]
    public void LargerProblemsAndThoseWithEventsTakeOneVector(string extra, int dimension) =>
        Assert.Equal(8, With("dx[1] = -x[0];", extra, dimension).Problems()[0].Kernels[^1].Width);

    [Fact]
    public void AStepThatIsLongAlreadyIsNotDoubled()
    {
        var build = new Build("""
            [SdeProblem(Dimension = 2, Stages = 2, InnerStages = 16)] partial class Problem
            {
                void Fast(ReadOnlySpan<double> x, Span<double> dx) { dx[0] = 1 - x[0] * x[1]; dx[1] = x[0] * x[0] - x[1]; }
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[1] = -x[0];
            }
            """);
        Assert.Equal(8, build.Problems()[0].Kernels[^1].Width);
    }
}
