using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Rates that are positive multiples of one species share its root. No other root is touched.</summary>
public class SharedRootTests
{
    [Fact]
    public void AStepIsTheTextbooksWithFewerRoots()
    {
        var build = new Build("""
            [SdeProblem(Dimension = 7)] partial class Problem
            {
                double K { get; } = -0.6;
                static double Root(double rate) => rate > 0 ? Math.Sqrt(rate) : 0;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[1];
                void Diffusion(ReadOnlySpan<double> x, Span<double> g)
                {
                    double half = x[0] * 0.5, rate = 7 * half;
                    g[0] = Root(x[0]) - Root(3 * x[0]);
                    g[1] = Math.Sqrt(0 < rate ? rate : 0);
                    g[2] = Root(-2 * x[0]) + Root(K * x[0]);
                    g[3] = x[1] > 0 ? Math.Sqrt(2 * x[1]) : 1;
                    g[4] = Root(5 * x[1]);
                }
            }
            """);
        Assert.All(Enumerable.Range(1, 6), seed => Agreement.Check(build.Problems().Single(), seed));
        string code = build.Generated.Single(tree => tree.FilePath.EndsWith(".Scalar.g.cs", StringComparison.Ordinal)).ToString();
        Assert.Equal(5, code[code.IndexOf("private void Diffusion(", StringComparison.Ordinal)..].Split("Sqrt(").Length - 1);
    }
}
