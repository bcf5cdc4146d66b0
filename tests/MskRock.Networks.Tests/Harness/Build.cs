using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace MskRock.Networks.Tests.Harness;

/// <summary>The real generator and the real compiler, run on a program and its model files.</summary>
internal sealed class Build
{
    private readonly Compilation output;
    private readonly Lazy<Assembly> assembly;

    public Build(string source, params ModelFile[] files)
    {
        Driver = Toolchain.Driver(files)
            .RunGeneratorsAndUpdateCompilation(Toolchain.Compile(source), out output, out ImmutableArray<Diagnostic> diagnostics);
        Assert.Null(Driver.GetRunResult().Results[0].Exception);
        Diagnostics = diagnostics;
        assembly = new Lazy<Assembly>(Emit);
    }

    public GeneratorDriver Driver { get; }

    /// <summary>The generator's own.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    public string GeneratedCode => string.Concat(Driver.GetRunResult().GeneratedTrees);

    /// <summary>It must compile without a warning.</summary>
    public Assembly Assembly => assembly.Value;

    /// <summary>Declares a type for each file, which <see cref="Create"/> finds by its index.</summary>
    public static Build Of(IReadOnlyList<ModelFile> files, string settings = "") =>
        new(string.Concat(files.Select((file, index) => Toolchain.Declaration($"Model{index}", file.Path, settings))), [.. files]);

    public static Build Of(string model, string settings = "") => Of([new ModelFile("/project/model.txt", model)], settings);

    public static INetwork Network(string model, string settings = "") => Of(model, settings).Create();

    /// <summary>The model's one error, as "MSK104 line 3: message".</summary>
    public static string Error(string model, string settings = "") =>
        Describe(Assert.Single(Of(model, settings).Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));

    public static string Describe(Diagnostic diagnostic) =>
        $"{diagnostic.Id} line {diagnostic.Location.GetLineSpan().StartLinePosition.Line + 1}: "
        + diagnostic.GetMessage(CultureInfo.InvariantCulture);

    public INetwork Create(int index = 0) => (INetwork)Activator.CreateInstance(Assembly.GetType($"Model{index}"));

    private Assembly Emit()
    {
        Assert.Empty(Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Select(Describe));
        using var stream = new MemoryStream();
        EmitResult result = output.Emit(stream, xmlDocumentationStream: Stream.Null);
        string[] complaints =
            [.. result.Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).Select(d => d.ToString())];
        Assert.True(complaints.Length == 0, string.Join('\n', complaints.Take(10)));
        return Assembly.Load(stream.ToArray());
    }
}
