using Microsoft.CodeAnalysis;

namespace MskRock.Generator.Symbols;

/// <summary>Questions about the user's types and members.</summary>
internal static class SymbolFacts
{
    public static IEnumerable<ISymbol> AllMembers(INamedTypeSymbol? type) =>
        type is null ? [] : type.GetMembers().Concat(AllMembers(type.BaseType));

    public static bool MayBeOverridden(ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;

    public static bool IsPrimitive(ITypeSymbol? type) =>
        type is { TypeKind: TypeKind.Enum }
            or { SpecialType: >= SpecialType.System_Boolean and <= SpecialType.System_Double and not SpecialType.System_Decimal };
}
