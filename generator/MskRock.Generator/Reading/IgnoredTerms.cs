using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;

namespace MskRock.Generator.Reading;

/// <summary>A subclass without the attribute inherits solvers that were generated for its base, and know nothing of what it adds.</summary>
internal static class IgnoredTerms
{
    private static readonly string[] Names = ["Fast", "Slow", "Diffusion", "FastSpectralRadius", "SlowSpectralRadius", WholeDrift.Name, WholeDrift.Radius];

    public static bool MayBeOne(SyntaxNode node) =>
        node is MethodDeclarationSyntax { Parent: ClassDeclarationSyntax or RecordDeclarationSyntax } method
        && !method.Modifiers.Any(SyntaxKind.OverrideKeyword)
        && (Names.Contains(method.Identifier.ValueText) || method.AttributeLists.Any(list => list.ToString().Contains("SdeEvent"))
            || method.Identifier.ValueText.StartsWith(EventFinder.HandlerPrefix, StringComparison.Ordinal))
        && method.ParameterList.ToString().Contains("Span");

    // An abstract class may pass its members on to a problem.
    public static Finding? Find(GeneratorSyntaxContext context, CancellationToken cancellation) =>
        context.SemanticModel.GetDeclaredSymbol(context.Node, cancellation) is IMethodSymbol { ContainingType: { IsAbstract: false } type } method
        && !IsProblem(type) && ProblemAbove(type) is { } problem
        && (Names.Contains(method.Name) || EventFinder.MarkOf(method) is not null
            || EventFinder.Marked(problem).Any(condition => EventFinder.HandlerPrefix + condition.Name == method.Name))
            ? Finding.At(method.Locations.FirstOrDefault(), Descriptors.IgnoredInSubclass, method.Name, type.Name, problem.Name)
            : null;

    private static INamedTypeSymbol? ProblemAbove(INamedTypeSymbol type) =>
        type.BaseType is not { } parent ? null : IsProblem(parent) ? parent : ProblemAbove(parent);

    private static bool IsProblem(INamedTypeSymbol type) =>
        type.GetAttributes().Any(each => each.AttributeClass?.ToDisplayString() == "MskRock.SdeProblemAttribute");
}
