using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>A linear <c>Fast</c> takes no inner stages where matrices are cheaper, and gives the textbook's step either way.</summary>
public class ClosedFormTests
{
    private static readonly (string Name, int Dimension, string Fast, (int, int)? Size)[] Cases =
    [
        ("Follows", 2, "dx[0] = -K * (x[0] - x[1]);", (1, 2)),
        ("Source", 3, "dx[0] = 3 - K * x[0]; dx[2] = 7;", (2, 2)),
        ("Pair", 3, "dx[0] = L * x[1] - K * x[0]; dx[1] = K * x[0] - L * x[1];", (1, 2)),
        ("Dimer", 3, "double r = K * x[0] - x[1] / L; dx[0] = -2 * r; dx[1] = r; dx[2] = 0.37 * r;", (1, 2)),
        ("Chain", 4, "dx[0] = L * x[1] - K * x[0]; dx[1] = K * x[0] - (K + L) * x[1] + 9 * x[2]; dx[2] = K * x[1] - 9 * x[2];", (2, 3)),
        ("Rounded", 3, "dx[0] = 0.1 * x[1] - x[0]; dx[1] = x[0] - (0.1 + 0.2) * x[1]; dx[2] = 0.2 * x[1];", (2, 3)),
        ("Leaks", 2, "dx[0] = 50 * x[1] - 50 * x[0]; dx[1] = 50 * x[0] - 50.000001 * x[1];", (2, 2)),
        ("Cycle", 9, "dx[1] = x[7] - K * x[1]; dx[4] = K * x[1] - L * x[4]; dx[7] = L * x[4] - x[7];", (2, 3)),
        ("Switched", 2, "dx[0] = K > L ? -K * x[0] : L * x[1]; dx[1] = -Math.Sqrt(K) * x[1];", (2, 2)),
        ("Apart", 24, "for (int i = 0; i < 24; i++) dx[i] = -(K + i) * x[i];", (24, 24)),
        ("Rod", 30, "for (int i = 1; i < 29; i++) dx[i] = K * (x[i - 1] - 2 * x[i] + x[i + 1]);", null),
        ("Forced", 2, "dx[0] = -K * (x[0] - t);", null),
    ];

    private static readonly Lazy<List<CompiledProblem>> Problems = new(() => new Build(string.Concat(Cases.Select(each => $$"""
        [SdeProblem(Dimension = {{each.Dimension}})] partial class {{each.Name}}
        {
            double K { get; } = 61;
            double L { get; } = 17;
            void Fast(double t, ReadOnlySpan<double> x, Span<double> dx) { {{each.Fast}} }
            void Slow(ReadOnlySpan<double> x, Span<double> dx) { for (int i = 0; i < x.Length; i++) dx[i] = x[0] * x[i] + i; }
            void Diffusion(ReadOnlySpan<double> x, Span<double> g) { for (int i = 0; i < x.Length; i++) g[i] = 1 + x[i]; }
        }
        """))).Problems());

    public static TheoryData<string> Names => [.. Cases.Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AStepIsTheTextbooks(string name)
    {
        int index = Array.FindIndex(Cases, each => each.Name == name);
        Assert.Equal(Cases[index].Size, Problems.Value[index].Shape.InnerMatrixSize);
        Agreement.Check(Problems.Value[index]);
    }
}
