using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Inner stages on the extents of reactions give the textbook's step, also where only some lanes need a guard.</summary>
public class ReactionStageTests
{
    private static readonly (string Name, int Extents, string Fast)[] Cases =
    [
        ("Binding", 1, "double r = Pair(K, x[0], x[1]); dx[0] = -r; dx[1] = -r; dx[2] = r;"),
        ("Reversible", 1, "double on = Pair(K, x[0], x[1]), off = 7 * x[2]; dx[0] = off - on; dx[1] = -on + off; dx[2] = on - off;"),
        ("Competing", 2,
            "double a = Pair(K, x[0], x[1]), b = 3 * Pair(1, x[0], x[0] - 1); dx[0] = -a - 2 * b; dx[1] = -a; dx[2] = a; dx[3] = b;"),
        ("Fed", 1, "double r = Pair(K, x[0], x[1]); dx[0] = t - r; dx[1] = -r; dx[2] = r;"),
        ("Cycle", 0, "double a = x[0] * x[3], b = K * x[1], c = x[2]; dx[0] = c - a; dx[1] = a - b; dx[2] = b - c; dx[3] = a + b;"),
        ("Rooted", 0, "dx[0] = x[0] < 0 && x[1] < 0 ? 0 : -K * Math.Sqrt(Math.Max(x[0], x[1])) * x[0];"),
    ];

    // The larger dimension keeps the state in memory.
    private static readonly int[] Dimensions = [4, 9];

    private static readonly Lazy<Build> Built = new(() => new Build(string.Concat(Cases.SelectMany(_ => Dimensions, (each, size) => $$"""
        [SdeProblem(Dimension = {{size}})] partial class {{each.Name}}{{size}}
        {
            double K { get; } = 6;
            static double Pair(double k, double a, double b) => a < 0 && b < 0 ? 0 : k * a * b;
            void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) { {{each.Fast}} }
            void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) { for (int i = 1; i < x.Length; i++) dx[i] = 30 * (x[i - 1] - t); }
            void Diffusion(ReadOnlySpan<double> x, Span<double> g) { for (int i = 0; i < x.Length; i++) g[i] = 1 + x[i]; }
        }
        """))));

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AStepIsTheTextbooks(string name)
    {
        foreach (CompiledProblem problem in Built.Value.Problems().Where(each => each.Shape.Name[..^1] == name))
        {
            Assert.All(Enumerable.Range(1, 8), seed => Agreement.Check(problem, seed));
        }

        string code = Built.Value.Generated.First(tree => Path.GetFileName(tree.FilePath).StartsWith(name, StringComparison.Ordinal)
            && tree.FilePath.EndsWith(".Scalar.g.cs", StringComparison.Ordinal)).ToString();
        int extents = Enumerable.Range(0, 4).Count(i => code.Contains($"uExtent{i}Offset", StringComparison.Ordinal));
        Assert.Equal(Array.Find(Cases, each => each.Name == name).Extents, extents);
    }
}
