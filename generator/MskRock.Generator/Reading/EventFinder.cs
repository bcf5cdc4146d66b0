using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>The user's methods that make up one event.</summary>
internal sealed record EventMethods(IMethodSymbol Condition, IMethodSymbol? Handler, bool Stops);

/// <summary>Finds the methods marked <c>[SdeEvent]</c> and their handlers.</summary>
internal static class EventFinder
{
    public const string HandlerPrefix = "On";

    public static AttributeData? MarkOf(ISymbol member) =>
        member.GetAttributes().FirstOrDefault(each => each.AttributeClass?.ToDisplayString() == "MskRock.SdeEventAttribute");

    /// <summary>The marked methods of a type and of its bases, the bases' first and each in the order of its source.</summary>
    public static IEnumerable<IMethodSymbol> Marked(INamedTypeSymbol? type) =>
        type is null ? [] : Marked(type.BaseType).Concat(type.GetMembers().OfType<IMethodSymbol>().Where(each => MarkOf(each) is not null));

    public static List<EventMethods> Find(INamedTypeSymbol type, MemberFinder members, SourceBodies bodies, List<Finding> findings)
    {
        List<EventMethods> events = [];
        foreach (IGrouping<string, IMethodSymbol> marked in Marked(type).GroupBy(method => method.Name))
        {
            if (members.Condition(marked.Key) is not { } condition)
            {
                continue;
            }

            // An override is the same event. An overload, or a method that hides another, would be a second one of that name.
            foreach (IMethodSymbol other in marked.Where(each => !IsOrOverrides(condition, each)))
            {
                Location? location = other.Locations.Concat(condition.Locations).Concat(type.Locations)
                    .FirstOrDefault(each => each.IsInSource);
                findings.Add(Finding.At(location, Descriptors.WrongSignature, marked.Key, MemberFinder.ConditionSignature(marked.Key)));
            }

            bool stops = MarkOf(marked.Last())!.NamedArguments.Any(each => each is { Key: "Stops", Value.Value: true });
            events.Add(new EventMethods(condition, members.Handler(HandlerPrefix + marked.Key), stops));
        }

        findings.AddRange(MarkedFunctions(type, bodies).Select(location =>
            Finding.At(location, Descriptors.InvalidSetting, "SdeEvent", "belongs on a method of the type, not on a function inside one")));
        return events;
    }

    private static bool IsOrOverrides(IMethodSymbol? method, IMethodSymbol other) =>
        method is not null && (SymbolEqualityComparer.Default.Equals(method, other) || IsOrOverrides(method.OverriddenMethod, other));

    private static IEnumerable<Location> MarkedFunctions(INamedTypeSymbol type, SourceBodies bodies) => type.DeclaringSyntaxReferences
        .SelectMany(part => part.GetSyntax(bodies.Cancellation).DescendantNodes().OfType<AttributeSyntax>())
        .Where(mark => mark.Parent?.Parent is LocalFunctionStatementSyntax or LambdaExpressionSyntax
            && bodies.ModelOf(mark).GetTypeInfo(mark, bodies.Cancellation).Type?.Name == "SdeEventAttribute")
        .Select(mark => mark.GetLocation());
}
