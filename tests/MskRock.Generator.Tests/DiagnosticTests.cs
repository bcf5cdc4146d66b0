using System.Reflection;
using Microsoft.CodeAnalysis;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

public class DiagnosticTests
{
    private const string ScalarOnly = """
        [SdeProblem(Dimension = 1)] partial class Problem { void Slow(ReadOnlySpan<double> x, Span<double> dx) => dx[0] = MathF.Cbrt((float)x[0]); }
        """;

    private static readonly Lazy<CaseFile> Mistakes = new(() => new CaseFile("Mistakes"));

    public static TheoryData<string> MistakeCases => CaseFile.TitlesOf("Mistakes");

    [Theory]
    [MemberData(nameof(MistakeCases))]
    public void MistakeIsReportedAtItsPlace(string title) => Mistakes.Value.AssertFindings(title);

    [Fact]
    public void MistakesCauseNoErrorsFromTheCompiler() => Assert.Empty(Mistakes.Value.Build.Complaints.Select(Build.Describe));

    [Fact]
    public void ProblemWithASuppressedErrorRefusesToRun()
    {
        var failure = Assert.Throws<TargetInvocationException>(() => Mistakes.Value.Problems("no dimension"));
        Assert.Contains("Correct the MSK errors", failure.InnerException!.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("dx[0] = Bump(ref k);", "it takes a reference to 'k'")]
    [InlineData("dx[0] = law.Rate(x[0]);", "which 'Rate' runs depends on the subclass of 'Law'")]
    [InlineData("dx[0] = Hook(x[0]);", "a subclass may override 'Hook'; seal 'Problem'")]
    [InlineData("dx[0] = order.Compare(x[0], 1);", "it calls 'Compare' through the interface 'IComparer<double>'")]
    [InlineData("dx[0] = (span + span).Days;", "it uses the operator '+' on 'TimeSpan'")]
    [InlineData("dx[0] = (double)(decimal)x[0];", "it converts 'decimal' to 'double'")]
    [InlineData("dx[0] = System.Numerics.Complex.Sqrt(x[0]).Real;", "'Complex.Sqrt' has no vector form")]
    [InlineData("dx[0] = System.Linq.Enumerable.Sum(rates);", "it uses LINQ")]
    [InlineData("foreach (double rate in rates) dx[0] += rate;", "its 'foreach' is over 'IEnumerable<double>'")]
    [InlineData("log?.Invoke(x[0]);", "it calls a delegate")]
    [InlineData("do { dx[0] += 1; } while (dx[0] < x[0]);", "it uses 'do'")]
    [InlineData("dx[0] = new Random(1).NextDouble();", "the source of 'NextDouble', in 'Random', is not in this project")]
    [InlineData("int i = (int)x[0]; dx[0] = i + (float)x[0];", "this 'float' depends on the state or the time")]
    [InlineData("long n = (long)x[0]; dx[0] = n;", "a variable of type 'long' depends on the state or the time")]
    public void UntranslatedMethodIsToldItsCause(string body, string cause)
    {
        var build = new Build($$"""
            abstract class Law { public abstract double Rate(double y); }
            [SdeProblem(Dimension = 1)] partial class Problem(Law law, IComparer<double> order, TimeSpan span, IEnumerable<double> rates, Action<double>? log)
            {
                double k;
                static double Bump(ref double y) => y;
                protected virtual double Hook(double y) => y;
                void Slow(ReadOnlySpan<double> x, Span<double> dx) { {{body}} }
            }
            """);
        Assert.Contains(cause, Assert.Single(build.Findings, finding => finding.Id == "MSK010").GetMessage(null), StringComparison.Ordinal);
    }

    [Fact]
    public void PragmaSuppressesAnInfo()
    {
        Assert.False(Assert.Single(new Build(ScalarOnly).Findings).IsSuppressed);
        Assert.DoesNotContain(new Build("#pragma warning disable MSK010\n" + ScalarOnly).Findings, finding => !finding.IsSuppressed);
    }

    [Fact]
    public void EditorConfigRaisesAnInfo()
    {
        var options = Build.DefaultOptions.WithSyntaxTreeOptionsProvider(new PerFileSeverity(ReportDiagnostic.Error));
        var build = new Build(Build.Compile([Build.Parse(Build.Usings + ScalarOnly)], options));
        Assert.Equal(DiagnosticSeverity.Error, Assert.Single(build.Findings).Severity);
    }

    [Fact]
    public void EveryDiagnosticIsDocumented()
    {
        string page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "diagnostics.md"));
        List<DiagnosticDescriptor> all =
            [.. typeof(Descriptors).GetFields().Select(field => field.GetValue(null)).OfType<DiagnosticDescriptor>()];
        Assert.NotEmpty(all);
        Assert.All(all, each => Assert.Contains($"| {each.Id} | {each.DefaultSeverity} |", page, StringComparison.Ordinal));
    }

    // What the compiler makes of a section of .editorconfig.
    private sealed class PerFileSeverity(ReportDiagnostic configured) : SyntaxTreeOptionsProvider
    {
        public override GeneratedKind IsGenerated(SyntaxTree tree, CancellationToken cancellationToken) => GeneratedKind.Unknown;

        public override bool TryGetDiagnosticValue(
            SyntaxTree tree, string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity)
        {
            severity = configured;
            return diagnosticId == "MSK010";
        }

        public override bool TryGetGlobalDiagnosticValue(
            string diagnosticId, CancellationToken cancellationToken, out ReportDiagnostic severity)
        {
            severity = default;
            return false;
        }
    }
}
