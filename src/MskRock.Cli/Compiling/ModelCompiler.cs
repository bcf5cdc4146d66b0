using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using MskRock.Cli.Files;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Compiling;

/// <summary>Compiles a model against the assemblies of the running .NET, so that no SDK is needed.</summary>
internal static class ModelCompiler
{
    private static readonly string[] SystemAssemblies =
    [
        "System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Linq", "System.Memory", "System.Numerics.Vectors",
        "System.Runtime.Intrinsics", "System.Threading",
    ];

    // It has the commonest constructs of generated code.
    private const string Rehearsal = """
        using System;
        using System.Numerics;
        public struct Rehearsal
        {
            private static readonly int[] Rows = [1, 2];
            public double Size { get; init; }
            public Func<double, bool> Step(ReadOnlySpan<double> x, Span<Vector<double>> y)
            {
                for (int i = 0; i < x.Length; i++) { y[i] = Vector.Max(y[i] * 2.0, new Vector<double>(Math.Sqrt(x[Rows[i]]) + Size)); }
                return t => t > 0 ? true : throw new ArgumentException($"{t}");
            }
        }
        """;

    public static CompiledModel Compile(ModelFile file, IReadOnlyList<Setting> starts, CancellationToken cancellation, Extras? extras = null)
    {
        // Most of a small model's time goes to the JIT's work on the compiler itself, which another core can do meanwhile.
        _ = Task.Run(() => Emit([Rehearsal], Stream.Null, cancellation), cancellation);
        var translation = Translation.Of(file, starts, extras, cancellation);
        using var assembly = new MemoryStream();
        EmitResult result = Emit(translation.Sources, assembly, cancellation);
        return result.Diagnostics.FirstOrDefault(each => each.Severity == DiagnosticSeverity.Error) is { } error
            ? throw new MistakeException(
                $"{file.Name}: The generated code does not compile; please report this: {error.GetMessage(CultureInfo.InvariantCulture)}")
            : new CompiledModel(translation.Outline, assembly.ToArray());
    }

    private static EmitResult Emit(string[] sources, Stream assembly, CancellationToken cancellation)
    {
        var syntax = new CSharpParseOptions(LanguageVersion.Latest, DocumentationMode.None);
        IEnumerable<string> references = SystemAssemblies
            .Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), name + ".dll"))
            .Append(typeof(Ensemble).Assembly.Location);
        return CSharpCompilation.Create(
                Translation.TypeName,
                sources.Select(source => CSharpSyntaxTree.ParseText(source, syntax, cancellationToken: cancellation)),
                references.Select(path => MetadataReference.CreateFromFile(path)),
                new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0))
            .Emit(assembly, cancellationToken: cancellation);
    }
}
