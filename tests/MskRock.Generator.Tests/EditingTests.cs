using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>In an editor the generator runs on each keystroke, and on whatever has been typed so far.</summary>
public class EditingTests
{
    private const string Source = """
        [SdeProblem(Dimension = 3, Damping = 0.1)] partial class Cell(double gain)
        {
            double[] k = [1, 2];
            static (double, double) Rates(double y, out int sign) { sign = y < 0 ? -1 : 1; return (y, 2 * y); }
            void Fast(double t, ReadOnlySpan<double> x, Span<double> dx)
            {
                var (up, down) = Rates(x[0], out int sign);
                Span<double> flux = stackalloc double[x.Length];
                for (int i = 0; i < 2; i++) { if (x[i] < 0) continue; flux[i] += k[i] * Math.Exp(x[1..][i]); }
                switch (k.Length) { case > 1: dx[0] = sign * up; break; default: return; }
                dx[1] = t switch { < 1 => flux[0], _ => gain * down };
            }
            void Diffusion(ReadOnlySpan<double> x, Span<double> g) => g[2] = x[2];
        }
        """;

    private readonly HashSet<string> compiled = [];

    public static TheoryData<string> HugeCode => ["sum", "else", "guards", "statements", "calls", "doubling", "nested", "loops"];

    [Fact]
    public void PrefixesAreSurvived()
    {
        Assert.Empty(new Build(Source).Findings);
        for (int length = 0; length < Source.Length; length += 3)
        {
            AssertGeneratedCodeCompiles(Source[..length]);
        }
    }

    [Fact]
    public void SeededMutationsAreSurvived()
    {
        var random = new Random(7);
        string[] tokens = [.. Regex.Matches(Source, @"\w+\s*|\W\s*").Select(match => match.Value)];
        for (int trial = 0; trial < 120; trial++)
        {
            string[] mutant = [.. tokens];
            mutant[random.Next(mutant.Length)] = random.Next(3) == 0 ? "" : tokens[random.Next(tokens.Length)] + " ";
            AssertGeneratedCodeCompiles(string.Concat(mutant));
        }
    }

    [Theory]
    [MemberData(nameof(HugeCode))]
    public void HugeCodeIsSurvived(string kind)
    {
        (string body, string members) = kind switch
        {
            "sum" => ($"dx[0] = 0{Repeat(5000, _ => " + x[0]")};", ""),
            "else" => (Repeat(600, i => $"if (x[0] < {i}) return; else ") + "dx[0] = 1;", ""),
            "guards" => (Repeat(1000, i => $"if (x[0] < {i}) return; dx[0] += 1;"), ""),
            "statements" => (Repeat(3000, i => $"dx[0] += {i} * x[0];"), ""),
            "calls" => ("dx[0] = F0(x[0]);", Repeat(3000, i => $"double F{i}(double y) => F{i + 1}(y);") + "double F3000(double y) => y;"),
            "doubling" => ("dx[0] = F0(x[0]);",
                Repeat(60, i => $"double F{i}(double y) => F{i + 1}(y) + F{i + 1}(y);") + "double F60(double y) => y;"),
            "nested" => ($"dx[0] = {Repeat(100, i => $"x[0] < k[{i}] ? k[{i}] : ")}0;", "double[] k = [];"),
            _ => ("for (int i = 0; i < int.MaxValue; i++) for (int j = 0; j < i; j++) dx[0] += x[0];", ""),
        };
        Build build = AssertSurvives(
            $"[SdeProblem(Dimension = 1)] partial class Huge {{ {members} void Slow(ReadOnlySpan<double> x, Span<double> dx) {{ {body} }} }}");
        Assert.NotEmpty(build.Text("Scalar"));

        static string Repeat(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));
    }

    [Theory]
    [InlineData("partial class Cell", "/* moved */ partial class Cell", false)]
    [InlineData("double[] k = [1, 2];", "double[] k = [3, 4, 5]; void Unrelated() { }", false)]
    [InlineData("g[2] = x[2]", "g[2] = 2 * x[2]", true)]
    [InlineData("(y, 2 * y)", "(y, 3 * y)", true)]
    public void OnlyAnEditThatMattersRegenerates(string before, string after, bool regenerates)
    {
        Compilation compilation = Build.Compile([Build.Parse(Build.Usings + Source)]);
        GeneratorDriver driver = Build.Driver().RunGenerators(compilation);
        SyntaxTree edited = Build.Parse(Build.Usings + Source.Replace(before, after, StringComparison.Ordinal));
        compilation = compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(edited, Build.Parse("class Other;", "Other.cs"));
        var outputs = driver.RunGenerators(compilation).GetRunResult().Results[0].TrackedOutputSteps
            .SelectMany(steps => steps.Value).SelectMany(step => step.Outputs);
        Assert.Equal(regenerates, Assert.Single(outputs).Reason != IncrementalStepRunReason.Cached);
    }

    private void AssertGeneratedCodeCompiles(string source)
    {
        Build build = AssertSurvives(source);
        foreach (SyntaxTree tree in build.Generated.Where(each => !each.FilePath.Contains("512") && compiled.Add(each.ToString())))
        {
            Diagnostic? error = build.Output.GetSemanticModel(tree).GetDiagnostics()
                .FirstOrDefault(each => each.Severity >= DiagnosticSeverity.Warning);
            Assert.True(error is null, $"{error}\n{source}");
        }
    }

    // CS8785 is the compiler's report of a generator that threw.
    private static Build AssertSurvives(string source)
    {
        var build = new Build(source);
        Diagnostic? failure = build.Findings.FirstOrDefault(finding => finding.Id is "MSK099" or "CS8785");
        Assert.True(failure is null, $"{failure}\n{source[..Math.Min(source.Length, 2000)]}");
        return build;
    }
}
