using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Tests.Harness;

namespace MskRock.Generator.Tests;

/// <summary>Folders are layers: no folder uses, directly or through others, a folder that uses it.</summary>
public class LayerTests
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    [Theory]
    [InlineData("generator/MskRock.Generator")]
    [InlineData("src/MskRock")]
    public void FoldersHaveNoCycle(string project)
    {
        string root = Path.Combine(Repository(), project);
        List<SyntaxTree> files = [.. Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => Build.Parse(File.ReadAllText(path), Path.GetRelativePath(root, path)))];
        Dictionary<(string From, string To), string> uses = Uses(files);
        Assert.True(uses.Count > 20, $"Only {uses.Count} uses were found.");
        Assert.True(Cycles(uses) is [], string.Join('\n', Cycles(uses)));
    }

    [Theory]
    [InlineData("class A { C c; }", "class B { A a; }", "class C { B b; }", 3)]
    [InlineData("class A { int N => 1.Twice(); }", "static class B { public static int Twice(this int n) => new A().N; }", "", 2)]
    [InlineData("partial class A { }", "class B { A a; }", "partial class A { B b; }", 2)]
    [InlineData("partial class A { int M => N; }", "partial class A { int N => M; }", "", 2)]
    [InlineData("class A { B b; C c; }", "class B { C c; }", "class C { }", 0)]
    public void CycleIsFoundBySymbols(string first, string second, string third, int links) => Assert.Equal(
        links, Cycles(Uses([Build.Parse(first, "One/A.cs"), Build.Parse(second, "Two/B.cs"), Build.Parse(third, "Three/C.cs")])).Count);

    // One example for each folder that names a symbol of another. A partial type belongs to the folders of all its parts.
    private static Dictionary<(string From, string To), string> Uses(List<SyntaxTree> files)
    {
        IEnumerable<MetadataReference> libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.')[0] is "System" or "netstandard" || path.Contains("Microsoft.CodeAnalysis"))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "Layers", [.. files, Build.Parse(ImplicitUsings)], libraries, Build.DefaultOptions.WithAllowUnsafe(true));
        Dictionary<(string, string), string> uses = [];
        foreach (SyntaxTree file in files)
        {
            SemanticModel model = compilation.GetSemanticModel(file);
            foreach (SyntaxNode node in file.GetRoot().DescendantNodes().Where(IsUse))
            {
                SymbolInfo found = model.GetSymbolInfo(node);
                ISymbol? symbol = found.Symbol ?? found.CandidateSymbols.FirstOrDefault();
                foreach (Location declaration in symbol is null or INamespaceSymbol ? [] : symbol.Locations.Where(each => each.IsInSource))
                {
                    if (Folder(declaration.SourceTree!) != Folder(file))
                    {
                        uses.TryAdd((Folder(file), Folder(declaration.SourceTree!)), $"{file.FilePath} uses {symbol}");
                    }
                }
            }
        }

        return uses;
    }

    private static bool IsUse(SyntaxNode node) => node is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax;

    private static string Folder(SyntaxTree file) => Path.GetDirectoryName(file.FilePath)!;

    // The uses from which some chain of uses leads back.
    private static List<string> Cycles(Dictionary<(string From, string To), string> uses)
    {
        bool Leads(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && uses.Keys.Any(link => link.From == from && Leads(link.To, to, seen)));
        return [.. uses.Where(use => Leads(use.Key.To, use.Key.From, [])).Select(use => $"{use.Key.From} → {use.Key.To}: {use.Value}")];
    }

    private static string Repository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MskRock.Generated.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
