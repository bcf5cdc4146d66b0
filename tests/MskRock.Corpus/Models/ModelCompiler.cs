using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace MskRock.Corpus.Models;

/// <summary>The generator or the compiler reported an error.</summary>
internal sealed class RefusedException(string message) : Exception(message);

/// <summary>Takes a model file to C#, and that to an assembly with the one type <see cref="TypeName"/>.</summary>
internal static partial class ModelCompiler
{
    public const string TypeName = "Model";
    private const string FilePath = "/project/model.xml";

    // All models of one kinetics share a program, so its references are bound once, and not at all if every model is in the cache.
    private static readonly ConcurrentDictionary<Kinetics, CSharpCompilation> Programs = [];

    public static string DeclarationOf(Kinetics kinetics) =>
        Toolchain.Declaration(TypeName, FilePath, kinetics switch { Kinetics.Jump => Toolchain.Jumps, Kinetics.Hybrid => Toolchain.Hybrid, _ => "" });

    public static CSharpCompilation ProgramOf(Kinetics kinetics) => Programs.GetOrAdd(kinetics, _ => Toolchain.Compile(DeclarationOf(kinetics)));

    /// <param name="model">The file's content.</param>
    /// <param name="withLanes">False leaves out the vector kernels, which are most of the code and of no use to a single path.</param>
    /// <param name="program">Declares the type; by default for the Langevin equation.</param>
    public static string[] Generate(byte[] model, bool withLanes, CSharpCompilation? program = null)
    {
        GeneratorRunResult result =
            Toolchain.Driver(new ModelFile(FilePath, model)).RunGenerators(program ?? ProgramOf(Kinetics.Langevin)).GetRunResult().Results[0];
        RefuseErrors(result.Diagnostics);
        return [.. result.GeneratedSources
            .Where(source => withLanes || !VectorKernelFile().IsMatch(source.HintName))
            .Select(source => withLanes ? source.SourceText.ToString() : VectorKernelArgument().Replace(source.SourceText.ToString(), ""))];
    }

    public static byte[] Compile(string[] sources, CSharpCompilation? program = null)
    {
        program ??= ProgramOf(Kinetics.Langevin);
        var syntax = (CSharpParseOptions)program.SyntaxTrees[0].Options.WithDocumentationMode(DocumentationMode.None);
        using var assembly = new MemoryStream();
        EmitResult result = program.WithOptions(program.Options.WithConcurrentBuild(false))
            .AddSyntaxTrees(sources.Select(source => CSharpSyntaxTree.ParseText(source, syntax)))
            .Emit(assembly);
        RefuseErrors(result.Diagnostics);
        return assembly.ToArray();
    }

    private static void RefuseErrors(IEnumerable<Diagnostic> diagnostics)
    {
        if (diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error) is { } error)
        {
            throw new RefusedException($"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture)}");
        }
    }

    [GeneratedRegex(@"\.Vector\d*\.g\.cs$")]
    private static partial Regex VectorKernelFile();

    [GeneratedRegex(@",\s*new MskRockVector\d*Kernel\(this\)")]
    private static partial Regex VectorKernelArgument();
}
