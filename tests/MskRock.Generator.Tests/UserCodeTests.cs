using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Types, names and bodies that users write give the numbers that their own methods give.</summary>
public class UserCodeTests
{
    private static readonly Lazy<CaseFile> Types = new(() => new CaseFile("Types"));

    // A known dimension unrolls the bodies and pastes them into the step. An unknown one keeps their structure, and takes them by rows too.
    private static readonly Lazy<CaseFile> Unrolled = new(() => Bodies("[SdeProblem(Dimension = 4)] partial class Problem {"));
    private static readonly Lazy<CaseFile> Structured = new(() => Bodies("[SdeProblem] partial class Problem { int Dimension { get; } = 4;"));

    public static TheoryData<string> TypeCases => CaseFile.TitlesOf("Types");

    public static TheoryData<string> BodyCases => CaseFile.TitlesOf("Bodies");

    [Theory]
    [MemberData(nameof(TypeCases))]
    public void TypeSolves(string title) => Types.Value.AssertSolves(title);

    [Theory]
    [MemberData(nameof(BodyCases))]
    public void BodySolvesWithKnownDimension(string title) => Unrolled.Value.AssertSolves(title);

    [Theory]
    [MemberData(nameof(BodyCases))]
    public void BodySolvesWithRunTimeDimension(string title) => Structured.Value.AssertSolves(title);

    private static CaseFile Bodies(string opening) => new("Bodies", members => $$"""
        {{opening}}
        {{members}}
        void Slow(ReadOnlySpan<double> x, Span<double> dx) { for (int i = 3; i < x.Length; i++) dx[i] = x[0] > 0 ? -x[i] : x[1]; }
        void Diffusion(ReadOnlySpan<double> x, Span<double> g) { if (x[0] > 0) g[0] = x[1]; }
        }
        """);
}
