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

        // Only a change to a type's declaration or to its own file gets past this step, so other edits compile no model again.
        IncrementalValuesProvider<Request> requests = read
            .Select(static (each, _) => each.Declaration)
            .Where(static declaration => declaration is not null)
            .Combine(context.AdditionalTextsProvider.Collect().Combine(projectFolder))
            .Select(static (input, _) => Locate(input.Left!, input.Right.Left, input.Right.Right));
        IncrementalValuesProvider<CompiledNetwork> compiled = requests.Select(NetworkCompiler.Compile)
            .WithTrackingName(nameof(CompiledNetwork));

        context.RegisterSourceOutput(compiled, static (output, network) =>
        {
            foreach (SourceFile file in network.Files)
            {
                output.AddSource(file.Name, file.Text);
            }
        });
        context.RegisterSourceOutput(read.Combine(compiled.Collect()), static (output, input) => Report(output, input.Left, input.Right));
    }

    private static Request Locate(NetworkDeclaration declaration, ImmutableArray<AdditionalText> files, string? projectFolder)
    {
        List<int> found =
            ModelFileLocator.Find(declaration.Path, [declaration.Folder, projectFolder], [.. files.Select(file => file.Path)]);
        return new Request(declaration, new([.. found.Select(index => files[index])]));
    }

    private static void Report(SourceProductionContext output, ReadDeclaration read, ImmutableArray<CompiledNetwork> networks)
    {
        CompiledNetwork? network = networks.FirstOrDefault(each => each.Declaration == read.Declaration);
        IEnumerable<Finding> remarks = (network?.Remarks ?? []).Select(remark =>
        {
            LinePosition? start = remark.Position is { } at ? new LinePosition(at.Line - 1, at.Column - 1) : null;
            Place? place = start is { } known ? new Place(network!.Path, default, new LinePositionSpan(known, known)) : read.Attribute;
            return NetworkDescriptors.ToFinding(remark, place);
        });
        foreach (Finding finding in read.Findings.Concat(remarks))
        {
            output.ReportDiagnostic(finding.ToDiagnostic());
        }
    }
}
