using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>The loop that has the drift pasted in shortens its sums, and changes nothing but their rounding.</summary>
public class FusedSumTests
{
    // Each sets dx[0], for which a slip would be far more than rounding.
    private static readonly (string Name, string Slow)[] Cases =
    [
        ("Collected", "double a = 0.7 * x[1], b = x[1] * 3, c = x[1], d = -a; dx[0] = a - b + c - 2 * d + 5 * b - x[2];"),
        ("Cancelled", "double a = 0.5 * x[1]; dx[0] = a - a + K - 2 * K + 1 + t;"),
        ("Products", "double r = K * x[1] * x[2] - 4 * x[3]; dx[0] = -(x[4] * x[5]) + r - K * x[6] - 2 * r;"),
        ("Brackets", "double big = 1e20 * x[1]; dx[0] = x[2] + (big - 1e20 * x[1]) - (x[3] - (x[4] - 2 * x[3]));"),
        ("Guarded", "double r = x[1] < 0 && x[2] < 0 ? 0 : 3 * x[1] * x[2]; dx[0] = (x[3] < K && x[4] < K ? 0 : x[5]) - r;"),
        ("Undefined", "double root = Math.Sqrt(-1 - x[1] * x[1]); dx[0] = root < 0 && x[2] < 0 ? 0 : 9;"),
    ];

    private static readonly Lazy<Build> Built = new(() => new Build(string.Concat(Cases.Select(each => $$"""
        [SdeProblem(Dimension = 7)] partial class {{each.Name}}
        {
            double K { get; } = 0.6;
            void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) { {{each.Slow}} }
            void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[0] = 1 + x[0];
        }
        """))));

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AStepIsTheTextbooks(string name) => Agreement.Check(Built.Value.Problems().Single(each => each.Shape.Name == name));

    [Fact]
    public void MultiplesOfOneComponentBecomeOne()
    {
        string code = Built.Value.Generated.Single(tree => tree.FilePath.EndsWith(".Scalar.g.cs", StringComparison.Ordinal)
            && Path.GetFileName(tree.FilePath).StartsWith("Collected", StringComparison.Ordinal)).ToString();
        Assert.Contains(FormattableString.Invariant($"{0.7 - 3 + 1:R}"), code, StringComparison.Ordinal);
    }

    /// <summary>The remainder shows the last places of its argument, and one step of length 1 adds the drift as it is.</summary>
    [Fact]
    public void ASumThatAFunctionReadsKeepsItsBits()
    {
        CompiledProblem problem = new Build("""
            [SdeProblem(Dimension = 7)] partial class Problem
            {
                void Slow(ReadOnlySpan<double> x, Span<double> dx)
                {
                    double sum = 0.1 * x[1] + 0.2 * x[1] + x[2] * x[3], more = sum + x[4];
                    dx[0] = sum + (1e15 * more) % 2;
                }
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[6] = 1;
            }
            """).Problems()[0];
        Assert.All(Enumerable.Range(1, 20), n =>
        {
            double[] x = [0, n / 7.0, 0.3, n / 9.0, 0.1, 0, 0], drift = new double[7];
            problem.Method("Slow")!(0, x, [], drift);
            Assert.Equal(drift[0], problem.SolveEnsemble(x, 1, 2, new SolverOptions { StepSize = 1 }).Mean(^1)[0], 1e-12);
        });
    }

    [Theory]
    [InlineData("0.1 * x[1] - 0.1 * x[2]")]
    [InlineData("K * x[1] - x[2] * K")]
    [InlineData("K * x[1] * x[3] - K * x[2] * x[3]")]
    public void AnExchangeBetweenEqualAmountsIsZero(string rate)
    {
        CompiledProblem problem = new Build($$"""
            [SdeProblem(Dimension = 7)] partial class Problem
            {
                double K { get; } = 0.1;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = {{rate}};
                void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[6] = 1;
            }
            """).Problems()[0];
        Assert.Equal(0, problem.SolveEnsemble([0, 0.7, 0.7, 0.3, 0, 0, 0], 1, 2, new SolverOptions { StepSize = 1 }).Mean(^1)[0]);
    }

    /// <summary>0.1·x + 0.2·x rounds to the third term at x = 3, but (0.1 + 0.2)·x need not, and any rest would grow as e^(30t).</summary>
    [Fact]
    public void WithoutNoiseAnUnstableEquilibriumIsKept()
    {
        var build = new Build("""
            [SdeProblem(Dimension = 7)] partial class Problem
            {
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = 0.1 * x[0] + 0.2 * x[0] - x[1] + 30 * (x[0] - 3);
            }
            """);
        double[] start = [3, (0.1 * 3) + (0.2 * 3), 0, 0, 0, 0, 0];
        Assert.Equal(start, build.Problems()[0].SolveEnsemble(start, 2, 2, new SolverOptions { StepSize = 0.01 }).Mean(^1).ToArray());
    }
}
