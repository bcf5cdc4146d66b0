using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Emit;
using MskRock.Generator.Model;
using MskRock.Generator.Reading;
using MskRock.Generator.Support;

namespace MskRock.Generator;

/// <summary>Generates the solvers of each <c>[SdeProblem]</c> type.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class SdeProblemGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ReadProblem> read = context.SyntaxProvider.ForAttributeWithMetadataName(
            "MskRock.SdeProblemAttribute",
            static (node, _) => node is TypeDeclarationSyntax,
            static (target, cancellation) => ProblemReader.Read(target, cancellation));

        // Findings hold positions, which any edit above them moves. They travel apart, so that such an edit regenerates nothing.
        context.RegisterSourceOutput(
            read.SelectMany(static (each, _) => each.Findings), static (output, finding) => output.ReportDiagnostic(finding.ToDiagnostic()));
        context.RegisterSourceOutput(read.Select(static (each, _) => each.Problem).WithTrackingName(nameof(Problem)), Emit);
        context.RegisterSourceOutput(
            context.SyntaxProvider.CreateSyntaxProvider(static (node, _) => IgnoredTerms.MayBeOne(node), IgnoredTerms.Find)
                .Where(static finding => finding is not null),
            static (output, finding) => output.ReportDiagnostic(finding!.ToDiagnostic()));
    }

    private static void Emit(SourceProductionContext output, Problem? problem)
    {
        try
        {
            foreach (SourceFile file in problem is null ? [] : Cancellation.Run(() => ProblemEmitter.Emit(problem), output.CancellationToken))
            {
                output.AddSource(file.Name, file.Text);
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            output.ReportDiagnostic(Diagnostic.Create(Descriptors.InternalError, null, problem?.Host.DisplayName, exception.ToString()));
        }
    }
}
