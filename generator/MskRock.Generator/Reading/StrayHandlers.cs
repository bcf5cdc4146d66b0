using Microsoft.CodeAnalysis;
using MskRock.Generator.Diagnostics;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Reading;

/// <summary>Handlers are found by name, so an event with a misspelled one would silently change nothing.</summary>
internal static class StrayHandlers
{
    private const string Prefix = EventFinder.HandlerPrefix;

    public static IEnumerable<Finding> Find(INamedTypeSymbol type, CancellationToken cancellation)
    {
        List<ISymbol> members = [.. SymbolFacts.AllMembers(type)];
        List<string> events = [.. EventFinder.Marked(type).Select(method => method.Name)];
        List<string> unhandled = [.. events.Where(name => !members.Any(member => member.Name == Prefix + name))];
        var mentioned = new Lazy<HashSet<string>>(() => Misspellings.Mentioned(members, cancellation));
        foreach (IMethodSymbol method in members.OfType<IMethodSymbol>()
            .Where(each => MayBeHandler(each) && !events.Any(name => each.Name == Prefix + name)))
        {
            string? meant = unhandled.Find(name => Resembles(method.Name, name));
            string? condition = ConditionOf(method.Name);

            // In a problem without events, such a method may well serve another type.
            bool isOrphan = condition is not null && (events.Count > 0 || members.OfType<IMethodSymbol>().Any(each =>
                each.Name == condition && each.ReturnType.SpecialType == SpecialType.System_Double));
            if ((meant is not null || isOrphan) && !mentioned.Value.Contains(method.Name))
            {
                yield return meant is not null
                    ? Finding.At(method.Locations[0], Descriptors.LikelyMisspelling, method.Name, Prefix + meant)
                    : Finding.At(method.Locations[0], Descriptors.UnusedMember, method.Name, $"[SdeEvent] double {condition}");
            }
        }
    }

    private static bool MayBeHandler(IMethodSymbol method) =>
        method is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor, Locations: [{ IsInSource: true }, ..] }
        && method.Parameters.Count(each => each.Type is IArrayTypeSymbol or { Name: "Span" or "ReadOnlySpan" }) == 1;

    private static string? ConditionOf(string handler) =>
        handler.Length > Prefix.Length && handler.StartsWith(Prefix, StringComparison.Ordinal) && !char.IsLower(handler[Prefix.Length])
            ? handler.Substring(Prefix.Length)
            : null;

    private static bool Resembles(string method, string name) =>
        Misspellings.IsNear(method, Prefix + name, ["handle" + name, name + "handler", "when" + name, "after" + name]);
}
