using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using MskRock.Generator;

namespace MskRock.Snippets;

internal sealed class ModelFile(string path, string text) : AdditionalText
{
    public override string Path => path;

    public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
}

/// <summary>Compiles a block as a new console project with the package would.</summary>
internal static class SnippetCompiler
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    // The feature allows the #:package line of a file-based app.
    private static readonly CSharpParseOptions Parsing = CSharpParseOptions.Default.WithFeatures([new("FileBasedProgram", "true")]);

    private static readonly MetadataReference[] References = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
        .Where(path => Path.GetFileName(path) is var name
            && (name.StartsWith("System.", StringComparison.Ordinal) || name is "MskRock.dll" or "MskRock.Mpi.dll" or "MskRock.Sensitivities.dll" or "ScottPlot.dll"))
        .Select(path => MetadataReference.CreateFromFile(path))];

    private static readonly ISourceGenerator[] Generators = [.. typeof(SdeProblemGenerator).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(GeneratorAttribute), inherit: false))
        .Select(type => ((IIncrementalGenerator)Activator.CreateInstance(type, nonPublic: true)).AsSourceGenerator())];

    /// <summary>What is wrong with a block. Warnings count.</summary>
    public static string[] Faults(Block block, IEnumerable<Block> earlier, IEnumerable<ModelFile> models)
    {
        SyntaxTree tree = Parse(block);
        bool isProgram = tree.GetCompilationUnitRoot().Members.Any(member => member is GlobalStatementSyntax);
        IEnumerable<SyntaxTree> borrowed = block.Directive == "uses" ? block.Arguments.SelectMany(name => Declaration(name, earlier)) : [];
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [tree, CSharpSyntaxTree.ParseText(ImplicitUsings, Parsing), .. borrowed],
            References,
            new(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));
        CSharpGeneratorDriver.Create(Generators, models, Parsing)
            .RunGeneratorsAndUpdateCompilation(compilation, out Compilation generated, out ImmutableArray<Diagnostic> findings);

        string[] expected = block.Directive == "reports" ? block.Arguments : [];
        Diagnostic[] all = [.. findings, .. generated.GetDiagnostics()];
        return
        [
            .. all.Where(each => each.Severity >= DiagnosticSeverity.Warning && !expected.Contains(each.Id)).Select(each => each.ToString()),
            .. expected.Except(all.Select(each => each.Id)).Select(id => $"{id} was not reported"),
        ];
    }

    // Blank lines in front make the compiler's line numbers those of the page.
    private static SyntaxTree Parse(Block block) => CSharpSyntaxTree.ParseText(new string('\n', block.Line - 1) + block.Text, Parsing, block.Page);

    private static IEnumerable<SyntaxTree> Declaration(string name, IEnumerable<Block> earlier) => earlier
        .Select(block => Parse(block).GetCompilationUnitRoot())
        .SelectMany(root => root.Members.OfType<BaseTypeDeclarationSyntax>().Where(type => type.Identifier.Text == name)
            .Select(type => CSharpSyntaxTree.ParseText($"{root.Usings}\n{type}", Parsing, root.SyntaxTree.FilePath)))
        .TakeLast(1);
}
