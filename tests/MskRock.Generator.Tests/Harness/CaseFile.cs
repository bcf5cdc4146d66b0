using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace MskRock.Generator.Tests.Harness;

/// <summary>
/// A file of Cases/, compiled as one project. Each "### name" starts a source file, in a namespace of its own unless it names
/// one. <c>{|MSK010:code|}</c> marks where a diagnostic is expected.
/// </summary>
internal sealed partial class CaseFile
{
    private readonly Dictionary<string, (SyntaxTree Tree, List<string> Expected)> cases = [];

    public CaseFile(string name, Func<string, string>? wrap = null, CSharpCompilationOptions? options = null)
    {
        foreach ((string title, string text) in Sections(name))
        {
            string header = text.Contains("namespace", StringComparison.Ordinal) ? "" : $"namespace Case{cases.Count};\n";
            string source = Build.Usings + header + (wrap?.Invoke(text) ?? text);
            List<string> expected = [];
            while (Marker().Match(source) is { Success: true } marker)
            {
                source = source.Remove(marker.Index, marker.Length).Insert(marker.Index, marker.Groups[2].Value);
                string code = Opening().Replace(marker.Groups[2].Value, "").Replace("|}", "", StringComparison.Ordinal);
                expected.Add($"{marker.Groups[1]} {new TextSpan(marker.Index, code.Length)} {code}");
            }

            cases.Add(title, (Build.Parse(source, title), expected));
        }

        Build = new Build(Build.Compile(cases.Values.Select(each => each.Tree), options));
    }

    public Build Build { get; }

    public IEnumerable<string> Titles => cases.Keys;

    public static TheoryData<string> TitlesOf(string name) => [.. Sections(name).Select(section => section.Title)];

    public List<CompiledProblem> Problems(string title) => Build.Problems(cases[title].Tree);

    public void AssertFindings(string title)
    {
        // Whether a body is taken by rows depends on the size that it is given, and has tests of its own.
        List<Diagnostic> findings =
            [.. Build.Findings.Where(each => each.Id != "MSK016" && (each.Location.SourceTree is not { } tree || tree == cases[title].Tree))];
        IEnumerable<string> actual = findings.Select(each =>
            $"{each.Id} {each.Location.SourceSpan} {each.Location.SourceTree?.GetText().ToString(each.Location.SourceSpan)}");
        Assert.True(
            cases[title].Expected.Order().SequenceEqual(actual.Order()),
            $"Expected: {string.Join("; ", cases[title].Expected)}\nActual: {string.Join("; ", actual)}\n{string.Join('\n', findings)}");
    }

    /// <summary>Only the marked diagnostics, no warning, lanes unless a method changes shared state, and the right numbers.</summary>
    public void AssertSolves(string title)
    {
        AssertFindings(title);
        Assert.NotEmpty(Problems(title));
        foreach (CompiledProblem problem in Problems(title))
        {
            Assert.Equal(Expects("MSK011") ? 1 : 3, problem.Kernels.Count);
            Assert.Equal(Expects("MSK010") && !Expects("MSK011"), problem.Shape.CallsEachLane);
            Agreement.Check(problem);
        }

        bool Expects(string id) => cases[title].Expected.Exists(each => each.StartsWith(id, StringComparison.Ordinal));
    }

    private static IEnumerable<(string Title, string Text)> Sections(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Cases", name + ".txt")).Split("### ").Skip(1)
            .Select(section => section.Split('\n', 2)).Select(parts => (parts[0].Trim(), parts[1]));

    // One marker may hold another.
    [GeneratedRegex(@"\{\|(MSK\d+):((?:\{\|.*?\|\}|.)*?)\|\}")]
    private static partial Regex Marker();

    [GeneratedRegex(@"\{\|MSK\d+:")]
    private static partial Regex Opening();
}
