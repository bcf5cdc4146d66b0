using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Description;
using MskRock.Generator.Networks.Emit;
using MskRock.Generator.Reading;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks;

/// <summary>A declaration, or null if it has errors, and where to report what concerns it as a whole.</summary>
internal sealed record ReadDeclaration(NetworkDeclaration? Declaration, Place? Attribute, EquatableArray<Finding> Findings);

/// <summary>Reads a <c>[ReactionNetwork]</c> type into a value that holds no symbol or syntax.</summary>
internal static class DeclarationReader
{
    // The values of the runtime's Kinetics.
    private const int Langevin = 0, Jump = 1, Hybrid = 2;

    public static ReadDeclaration Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        AttributeData attribute = context.Attributes[0];
        bool isFirst = context.TargetSymbol.GetAttributes()
            .First(each => SymbolEqualityComparer.Default.Equals(each.AttributeClass, attribute.AttributeClass)) == attribute;

        // The compiler reports a repeated or half-typed attribute itself.
        if (!isFirst || context.TargetSymbol is not INamedTypeSymbol type
            || attribute.ConstructorArguments is not [{ Kind: not TypedConstantKind.Error } path])
        {
            return new ReadDeclaration(null, null, []);
        }

        List<Finding> findings = [];
        Location? location = attribute.ApplicationSyntaxReference?.GetSyntax(cancellation).GetLocation();
        HostType host = HostTypeReader.Read(type, (TypeDeclarationSyntax)context.TargetNode, context.SemanticModel, findings);
        findings.AddRange(type.GetMembers().Concat(type.TypeParameters).Append(type).Where(TakesGeneratedName)
            .Select(member => Finding.At(member.Locations.FirstOrDefault(), Descriptors.NameTaken, member.Name)));

        string source = context.TargetNode.SyntaxTree.FilePath;
        var arguments = new NetworkAttribute(
            path.Value as string ?? "",
            source.Substring(0, source.LastIndexOfAny(['/', '\\']) + 1),
            Setting(attribute, "FastReactions") is { Kind: TypedConstantKind.Array, IsNull: false } list
                ? list.Values.Select(item => item.Value as string ?? "").ToEquatable()
                : null,
            Setting(attribute, "SystemSize")?.Value as double?,
            Setting(attribute, "Kinetics")?.Value is Jump or Hybrid,
            Setting(attribute, "Kinetics")?.Value is Hybrid);
        var declaration = new NetworkDeclaration(host, type.IsValueType, VisibleNames(type).Distinct().ToEquatable(), arguments);
        if (Complaint(arguments, Setting(attribute, "Kinetics")?.Value as int?, type) is { } complaint)
        {
            findings.Add(NetworkDescriptors.ToFinding(
                new Remark(NetworkDiagnostics.InvalidAttribute, null, [complaint]), Place.Of(location)));
        }

        return new ReadDeclaration(
            findings.Any(finding => finding.IsError) ? null : declaration, Place.Of(location), findings.ToEquatable());
    }

    private static TypedConstant? Setting(AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(argument => argument.Key == name)
            .Select(argument => (TypedConstant?)argument.Value).FirstOrDefault();

    private static string? Complaint(NetworkAttribute attribute, int? kinetics, INamedTypeSymbol type) =>
        string.IsNullOrWhiteSpace(attribute.Path) ? "Give the attribute the path of an SBML or Antimony file."
        : attribute.SystemSize is { } size && !(size > 0) ? "SystemSize must be positive: the number of molecules in a unit of substance."
        : kinetics is not (null or Langevin or Jump or Hybrid) ? "Kinetics must be one of its named values."
        : type.GetAttributes().Any(other => other.AttributeClass?.ToDisplayString() == "MskRock.SdeProblemAttribute")
            ? "A type cannot be both a ReactionNetwork and an SdeProblem. Remove one of the attributes."
        : EventFinder.Marked(type).FirstOrDefault() is { } marked
            ? $"A ReactionNetwork takes its events from its model file. Write '{marked.Name}' there, and remove SdeEvent."
        : null;

    // A method of the user's own may overload Evaluate.
    private static bool TakesGeneratedName(ISymbol member) =>
        member is IMethodSymbol { Name: "Evaluate" } method
            ? method.Parameters is [_, _, { Type.Name: "ReadOnlySpan" }]
            : MemberNames.Generated.Contains(member.Name);

    private static IEnumerable<string> VisibleNames(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol> symbols = type.GetMembers().Concat(type.TypeParameters).Append(type);
        for (INamedTypeSymbol? ancestor = type.BaseType; ancestor is not null; ancestor = ancestor.BaseType)
        {
            symbols = symbols.Concat(ancestor.GetMembers().Where(member => member.DeclaredAccessibility != Accessibility.Private));
        }

        return symbols.Select(symbol => symbol.Name);
    }
}
