using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Networks;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Every build in these tests has documentation on, and unsafe code and implicit usings off. Here the other settings change.</summary>
public class BuildSettingTests
{
    [Fact]
    public void TypesSolveUnderOtherSettingsAndADecimalComma()
    {
        CultureInfo original = CultureInfo.CurrentCulture, comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = comma;
        try
        {
            var options = Build.DefaultOptions.WithNullableContextOptions(NullableContextOptions.Disable).WithOverflowChecks(true);
            var cases = new CaseFile("Types", options: options);
            cases.Titles.ToList().ForEach(cases.AssertSolves);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void OverflowThrowsOnEveryKernelOfACheckedProject()
    {
        const string Source = """
            [SdeProblem(Dimension = 1)] partial class Problem
            {
                int big = int.MaxValue;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = big + 1;
            }
            """;
        CompiledProblem problem =
            new Build(Build.Compile([Build.Parse(Build.Usings + Source)], Build.DefaultOptions.WithOverflowChecks(true))).Problems()[0];
        Assert.Equal(3, problem.Kernels.Count);
        Assert.All(problem.Kernels, each =>
            Assert.Throws<OverflowException>(() => each.Kernel.EvaluateSlow(0, new double[each.Width], new double[each.Width])));
    }

    [Theory]
    [InlineData("[SdeProblem(Dimension = 1)]", LanguageVersion.CSharp7_3, "MSK013")]
    [InlineData("[SdeProblem(Dimension = 1)]", LanguageVersion.CSharp11, "MSK013")]
    [InlineData("[ReactionNetwork(\"model.txt\")]", LanguageVersion.CSharp11, "MSK013")]
    [InlineData("[SdeProblem(Dimension = 1)]", LanguageVersion.CSharp12, "")]
    public void OldLanguageGetsOneDiagnosticOfOurs(string attribute, LanguageVersion version, string expected)
    {
        const string Problem = " partial class Problem { void Slow(double t, ReadOnlySpan<double> x, Span<double> dx) => dx[0] = t % 2; }";
        var language = new CSharpParseOptions(version);
        CSharpGeneratorDriver
            .Create([new SdeProblemGenerator().AsSourceGenerator(), new NetworkGenerator().AsSourceGenerator()], parseOptions: language)
            .RunGeneratorsAndUpdateCompilation(
                Build.Compile(
                    [CSharpSyntaxTree.ParseText(Build.Usings + attribute + Problem, language)],
                    Build.DefaultOptions.WithNullableContextOptions(NullableContextOptions.Disable)),
                out Compilation output,
                out var findings);
        IEnumerable<Diagnostic> all = findings.Concat(output.GetDiagnostics()).Where(each => each.Severity >= DiagnosticSeverity.Warning);
        Assert.Equal(expected, string.Join(" ", all.Select(each => each.Id)));
    }

    [Fact]
    public void FriendAssembliesBothDeclareProblems()
    {
        const string Problem = """
            [SdeProblem(Dimension = 1)] partial class Problem { void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = -x[0]; }
            """;
        const string Friend = """[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("User")]""";
        var library = new Build(Build.Compile([Build.Parse($"{Build.Usings}{Friend} namespace Library; {Problem}")], name: "Library"));
        string use = "class Use { Library.Problem.Stepper Make() => new Library.Problem().CreateStepper(); }";
        var user = new Build(
            Build.Compile([Build.Parse(Build.Usings + Problem + use)]).AddReferences(MetadataReference.CreateFromImage(library.Image)));
        Agreement.Check(Assert.Single(user.Problems()));
    }
}
