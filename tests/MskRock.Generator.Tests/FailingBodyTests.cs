using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>What throws in the user's method throws from every kernel, and reaches the caller.</summary>
public class FailingBodyTests
{
    [Theory]
    [InlineData("dx[0] = x[..2][two];", typeof(IndexOutOfRangeException))]
    [InlineData("dx[0] = x[..2][2];", typeof(IndexOutOfRangeException))]
    [InlineData("dx[0] = x.Slice(two, 2)[0];", typeof(ArgumentOutOfRangeException))]
    [InlineData("dx[0] = x[0] > -1 ? 1 / (two - 2) : 0;", typeof(DivideByZeroException))]
    [InlineData("if (two > 1) throw new NotSupportedException();", typeof(NotSupportedException))]
    [InlineData("if (x[0] > -1) throw new NotSupportedException();", typeof(NotSupportedException))]
    [InlineData("dx[0] = table[(int)x[0] + two];", typeof(IndexOutOfRangeException))]
    [InlineData("x.CopyTo(dx[two..]);", typeof(ArgumentException))]
    public void ExceptionIsKept(string body, Type exception)
    {
        CompiledProblem problem = new Build($$"""
            [SdeProblem(Dimension = 3)] partial class Problem
            {
                public int two = 2; public double[] table = [1];
                void Slow(ReadOnlySpan<double> x, Span<double> dx) { {{body}} }
            }
            """).Problems()[0];
        Assert.All(problem.Kernels, each =>
            Assert.Throws(exception, () => each.Kernel.EvaluateSlow(0, new double[3 * each.Width], new double[3 * each.Width])));
        Assert.Throws(exception, () => problem.SolveEnsemble([1, 1, 1], 1, 8, new SolverOptions { StepSize = 0.5 }));
    }

    [Fact]
    public void RootUnderATestOfAParameterIsRetriedAsABareOneIs()
    {
        static string Problem(string name, string guard) => $$"""
            [SdeProblem(Dimension = 1)] partial class {{name}}
            {
                public double Sigma = 0.17;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 0.1 * (0.1 - x[0]);
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) { {{guard}} g[0] = Sigma * Math.Sqrt(x[0]); }
            }
            """;
        var options = new SolverOptions { StepSize = 0.5, Seed = 1, OnWarning = _ => { } };
        List<Ensemble> runs = [.. new Build(Problem("Bare", "") + Problem("Tested", "if (Sigma > 0)")).Problems()
            .Select(problem => problem.SolveEnsemble([0.05], 5, 256, options))];
        Assert.Equal(runs[0].Mean(^1)[0], runs[1].Mean(^1)[0]);
    }
}
