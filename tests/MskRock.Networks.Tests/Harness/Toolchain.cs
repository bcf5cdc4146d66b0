extern alias generator;

using generator::MskRock.Generator.Networks;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MskRock.Networks.Tests.Harness;

/// <summary>Sets up the real generator and the real compiler in this process. The corpus command compiles this file too.</summary>
internal static class Toolchain
{
    /// <summary>The attribute's setting for exact jumps.</summary>
    public const string Jumps = ", Kinetics = MskRock.Kinetics.Jump", Hybrid = ", Kinetics = MskRock.Kinetics.Hybrid";

    private const string StepOnce = """
            public double[] StepOnce(double stepSize, double[] x, double[] dW)
            {
                double[] next = [.. x];
                CreateStepper(new MskRock.SolverOptions { Stages = new MskRock.StageCounts(1, 2) }).Step(0, stepSize, next, dW);
                return next;
            }
        """;

    private static readonly CSharpParseOptions Syntax = new(LanguageVersion.Latest, DocumentationMode.Diagnose);

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path) == "MskRock.dll"
                || Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Append(typeof(INetwork).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static CSharpCompilation Compile(string source) => CSharpCompilation.Create(
        "Models",
        [CSharpSyntaxTree.ParseText(source, Syntax, "/project/Program.cs")],
        References,
        new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable,
            warningLevel: 9999));

    public static GeneratorDriver Driver(params ModelFile[] files) => CSharpGeneratorDriver.Create(
        [new NetworkGenerator().AsSourceGenerator()], files, Syntax, driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    /// <summary>The source of a type for a model file, which implements <see cref="INetwork"/>.</summary>
    public static string Declaration(string type, string path, string settings = "") => $$"""
        [MskRock.ReactionNetwork(@"{{path}}"{{settings}})]
        sealed partial class {{type}} : {{typeof(INetwork).FullName}}
        {
        {{(settings.Contains(Jumps, StringComparison.Ordinal) || settings.Contains(Hybrid, StringComparison.Ordinal) ? "" : StepOnce)}}
        }

        """;
}
