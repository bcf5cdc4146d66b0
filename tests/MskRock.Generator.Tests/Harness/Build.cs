using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.CodeAnalysis.Text;
using MskRock.Generator.Networks;

namespace MskRock.Generator.Tests.Harness;

/// <summary>A user's project, compiled in memory with the generator.</summary>
internal sealed class Build
{
    public const string Usings = "using System; using System.Collections.Generic; using MskRock;\n";

    public static readonly CSharpCompilationOptions DefaultOptions = new(
        OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 9999,
        nullableContextOptions: NullableContextOptions.Enable);

    private static readonly CSharpParseOptions Language = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] Libraries =
    [
        .. "Private.CoreLib Runtime Collections Collections.Immutable Console Linq Memory Numerics.Vectors Runtime.Intrinsics Threading Runtime.Numerics"
            .Split(' ')
            .Select(name => Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location)!, $"System.{name}.dll"))
            .Append(typeof(SdeProblemAttribute).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Lazy<(byte[] Image, EmitResult Result)> emitted;
    private readonly Lazy<Assembly> assembly;

    /// <summary>The model, if there is one, is the additional file model.txt.</summary>
    public Build(string source, string? model = null)
        : this(Compile([Parse(Usings + source)]), model)
    {
    }

    public Build(Compilation input, string? model = null)
    {
        GeneratorDriver driver = Driver().AddAdditionalTexts(model is null ? [] : [new ModelFile(model)])
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> findings);
        (Output, Findings, Generated) = (output, findings, driver.GetRunResult().GeneratedTrees);
        emitted = new(() =>
        {
            using var image = new MemoryStream();
            EmitResult result = Output.Emit(image, xmlDocumentationStream: Stream.Null);
            return (image.ToArray(), result);
        });
        assembly = new(() => Assembly.Load(Image));
    }

    public Compilation Output { get; }

    /// <summary>What the generator reported.</summary>
    public IReadOnlyList<Diagnostic> Findings { get; }

    public IReadOnlyList<SyntaxTree> Generated { get; }

    /// <summary>The compiler's own warnings and errors.</summary>
    public IEnumerable<Diagnostic> Complaints => emitted.Value.Result.Diagnostics.Where(each => each.Severity >= DiagnosticSeverity.Warning);

    /// <summary>The assembly's bytes, provided that it compiled without a warning.</summary>
    public byte[] Image
    {
        get
        {
            Assert.True(!Complaints.Any(), string.Join('\n', Complaints.Take(12).Select(Describe)));
            return emitted.Value.Image;
        }
    }

    public Assembly Assembly => assembly.Value;

    public static SyntaxTree Parse(string source, string path = "Problem.cs") => CSharpSyntaxTree.ParseText(source, Language, path);

    public static Compilation Compile(IEnumerable<SyntaxTree> trees, CSharpCompilationOptions? options = null, string name = "User") =>
        CSharpCompilation.Create(name, trees, Libraries, options ?? DefaultOptions);

    public static GeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new SdeProblemGenerator().AsSourceGenerator(), new NetworkGenerator().AsSourceGenerator()],
        parseOptions: Language,
        driverOptions: new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    public static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic}\n    {diagnostic.Location.SourceTree?.GetText().Lines.GetLineFromPosition(diagnostic.Location.SourceSpan.Start)}";

    /// <summary>The text of the generated files whose names end in the part, such as "Vector512".</summary>
    public string Text(string part) =>
        string.Concat(Generated.Where(tree => tree.FilePath.EndsWith($".{part}.g.cs", StringComparison.Ordinal)));

    /// <summary>The problems that one source file declares.</summary>
    public List<CompiledProblem> Problems(SyntaxTree? tree = null)
    {
        SemanticModel model = Output.GetSemanticModel(tree ?? Output.SyntaxTrees.First());
        return [.. model.SyntaxTree.GetRoot().DescendantNodes().OfType<Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax>()
            .Where(type => type.AttributeLists.ToString().Contains("SdeProblem", StringComparison.Ordinal))
            .Select(type => model.GetDeclaredSymbol(type)!)
            .Select(type => new CompiledProblem(Assembly.GetType(MetadataName(type), throwOnError: true)!)
            {
                HasOwnFunctions = type.GetTypeMembers("MskRockScalarKernel").SelectMany(kernel => kernel.DeclaringSyntaxReferences)
                    .Any(kernel => kernel.GetSyntax().ToString().Contains("LaneMath.", StringComparison.Ordinal)),
            })];
    }

    private static string MetadataName(ISymbol symbol) => symbol.ContainingSymbol switch
    {
        INamespaceSymbol { IsGlobalNamespace: true } => symbol.MetadataName,
        ISymbol container => MetadataName(container) + (container is ITypeSymbol ? "+" : ".") + symbol.MetadataName,
    };

    private sealed class ModelFile(string text) : AdditionalText
    {
        public override string Path => "/project/model.txt";

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
