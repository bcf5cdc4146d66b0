using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Emit;
using MskRock.Generator.Networks.Emit;
using MskRock.Generator.Networks.Input;

namespace MskRock.Generator.Networks;

/// <summary>Generates the solvers of each <c>[ReactionNetwork]</c> type from its model file.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class NetworkGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ReadDeclaration> read = context.SyntaxProvider.ForAttributeWithMetadataName(
            "MskRock.ReactionNetworkAttribute", static (node, _) => node is TypeDeclarationSyntax, DeclarationReader.Read);
        IncrementalValueProvider<string?> projectFolder = context.AnalyzerConfigOptionsProvider.Select(
            static (options, _) => options.GlobalOptions.TryGetValue("build_property.ProjectDir", out string? folder) ? folder : null);

        IncrementalValuesProvider<NetworkDeclaration> declarations =
            read.Where(static each => each.Declaration is not null).Select(static (each, _) => each.Declaration!);

        // Only a change to an attribute or to its own file reaches the study, so typing in the type reads no model again.
        IncrementalValuesProvider<Study> studies = declarations.Select(static (declaration, _) => declaration.Attribute)
            .Combine(context.AdditionalTextsProvider.Collect().Combine(projectFolder))
            .Select(static (input, _) => Locate(input.Left, input.Right.Left, input.Right.Right))
            .Select(BuildSteps.Study).WithTrackingName(nameof(Study));
        IncrementalValuesProvider<CompiledNetwork> compiled = declarations.Combine(studies.Collect())
            .Select(static (input, _) =>
                BuildSteps.Order(input.Left, input.Right.First(study => study.Request.Attribute == input.Left.Attribute)))
            .Select(BuildSteps.Compile).WithTrackingName(nameof(CompiledNetwork));

        context.RegisterSourceOutput(compiled, static (output, network) =>
        {
            foreach (SourceFile file in network.Files)
            {
                output.AddSource(file.Name, file.Text);
            }
        });
        context.RegisterSourceOutput(read.Combine(compiled.Collect()), static (output, input) => Report(output, input.Left, input.Right));
    }

    private static Request Locate(NetworkAttribute attribute, ImmutableArray<AdditionalText> files, string? projectFolder)
    {
        List<int> found =
            ModelFileLocator.Find(attribute.Path, [attribute.Folder, projectFolder], [.. files.Select(file => file.Path)]);
        return new Request(attribute, new([.. found.Select(index => files[index])]));
    }

    private static void Report(SourceProductionContext output, ReadDeclaration read, ImmutableArray<CompiledNetwork> networks)
    {
        CompiledNetwork? network = networks.FirstOrDefault(each => each.Order.Host.Type == read.Declaration?.Host);
        IEnumerable<Finding> remarks = (network?.Remarks ?? []).Select(remark =>
        {
            LinePosition? start = remark.Position is { } at ? new LinePosition(at.Line - 1, at.Column - 1) : null;
            Place? place = start is { } known && network!.Order.Study.Request.Matches is [var file]
                ? new Place(file.Path, default, new LinePositionSpan(known, known))
                : read.Attribute;
            return NetworkDescriptors.ToFinding(remark, place);
        });
        foreach (Finding finding in read.Findings.Concat(remarks))
        {
            output.ReportDiagnostic(finding.ToDiagnostic());
        }
    }
}
