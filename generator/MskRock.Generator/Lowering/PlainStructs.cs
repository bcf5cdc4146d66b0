using Microsoft.CodeAnalysis;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>
/// Knows the structs that hold only numbers, and so can be taken apart like tuples. A struct that only holds parameters is better
/// left whole, with its getters called as they are, so a body is first translated without this.
/// </summary>
internal sealed class PlainStructs(INamedTypeSymbol host, SourceBodies bodies, bool areSplit)
{
    private const int MostFields = 16;
    private readonly Dictionary<ITypeSymbol, IReadOnlyList<IFieldSymbol>?> known = new(SymbolEqualityComparer.Default);

    /// <summary>Whether the body has a value that could be split.</summary>
    public bool WereMet { get; private set; }

    public void Meet(ITypeSymbol? type) => WereMet = WereMet || ComplexLowerer.IsComplex(type) || Find(type) is not null;

    public bool IsComplex(ITypeSymbol? type) => areSplit && ComplexLowerer.IsComplex(type);

    /// <summary>The fields of one of the user's structs, if it is split.</summary>
    public IReadOnlyList<IFieldSymbol>? FieldsOf(ITypeSymbol? type) => areSplit ? Find(type) : null;

    public bool IsSplit(ITypeSymbol? type) => IsComplex(type) || FieldsOf(type) is not null;

    /// <summary>The types of the items of a tuple or of a struct that is split; else null.</summary>
    public IReadOnlyList<ITypeSymbol>? ItemTypes(ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: <= 7 } items } && items.All(item => SymbolFacts.IsPrimitive(item.Type))
            ? [.. items.Select(item => item.Type)]
        : IsComplex(type) ? [.. Enumerable.Repeat(bodies.Compilation.GetSpecialType(SpecialType.System_Double), 2)]
        : FieldsOf(type)?.Select(field => field.Type).ToList();

    /// <summary>The item that a field, or a property with no code of its own, stands for; else null.</summary>
    public int? PositionOf(ISymbol member) => FieldsOf(member.ContainingType)?.ToList().FindIndex(field =>
        SymbolEqualityComparer.Default.Equals(field, member)
        || (SymbolEqualityComparer.Default.Equals(field.AssociatedSymbol, member) && !HasCode((IPropertySymbol)member))) is >= 0 and int at ? at : null;

    /// <summary>Whether <c>var (a, b) = value</c> gives the items in their order.</summary>
    public bool DeconstructsToItems(ITypeSymbol? type) => !IsSplit(type)
        || (type!.GetMembers("Deconstruct") is [IMethodSymbol { IsImplicitlyDeclared: true } method]
            && method.Parameters.Select(each => type.GetMembers(each.Name).Select(PositionOf).FirstOrDefault())
                .SequenceEqual(FieldsOf(type)!.Select((_, i) => (int?)i)));

    private bool HasCode(IPropertySymbol property) => bodies.Of(property.GetMethod) is not null || bodies.Of(property.SetMethod) is not null;

    private IReadOnlyList<IFieldSymbol>? Find(ITypeSymbol? type)
    {
        if (type is not INamedTypeSymbol { TypeKind: TypeKind.Struct, IsGenericType: false, IsRefLikeType: false, DeclaringSyntaxReferences.IsEmpty: false })
        {
            return null;
        }

        if (!known.TryGetValue(type, out IReadOnlyList<IFieldSymbol>? fields))
        {
            // With these attributes, fields may overlap or repeat.
            fields = [.. type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
            bool isPlain = fields.Count is > 0 and <= MostFields && fields.All(field => SymbolFacts.IsPrimitive(field.Type))
                && !type.GetAttributes().Any(each => each.AttributeClass?.Name is "StructLayoutAttribute" or "InlineArrayAttribute")
                && !SymbolEqualityComparer.Default.Equals(type, host);
            known[type] = fields = isPlain ? fields : null;
        }

        return fields;
    }
}
