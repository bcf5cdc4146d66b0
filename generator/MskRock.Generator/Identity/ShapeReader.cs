using Microsoft.CodeAnalysis;
using MskRock.Generator.Model;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Identity;

/// <summary>Works out from a parameter's type how to reach the values in it that the equations read.</summary>
internal sealed class ShapeReader(INamedTypeSymbol host, Compilation compilation, ReachableCode code, HashSet<ISymbol> wanted)
{
    private const int Deepest = 8, MostSteps = 10_000;
    private readonly Stack<ITypeSymbol> enclosing = new([host]);
    private int steps;

    /// <summary>The members whose values some shape holds.</summary>
    public HashSet<ISymbol> Covered { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Whether some object was left out for being too deep, or inside one of its own type.</summary>
    public bool WasCut { get; private set; }

    public static ITypeSymbol? TypeOf(ISymbol member) =>
        (member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type ?? (member as IParameterSymbol)?.Type;

    /// <summary>Null if nothing in a value of this type can be read.</summary>
    public ValueShape? Of(ITypeSymbol? type) => type switch
    {
        null or { TypeKind: TypeKind.Error or TypeKind.Dynamic or TypeKind.Delegate or TypeKind.Pointer or TypeKind.FunctionPointer } =>
            null,
        { TypeKind: TypeKind.Enum } or { SpecialType: SpecialType.System_UInt64 or SpecialType.System_UIntPtr } =>
            new Leaf("Add(unchecked((long){0}))"),
        { SpecialType: >= SpecialType.System_Boolean and <= SpecialType.System_IntPtr and not SpecialType.System_Decimal } => new Leaf(),
        INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable =>
            MayBeNull(Of(nullable.TypeArguments[0])),
        _ => type.IsValueType ? Composite(type) : MayBeNull(Composite(type)),
    };

    /// <summary>The wanted members that <c>value.Name</c> would reach from inside the problem, sorted by name.</summary>
    public IEnumerable<ISymbol> Reachable(ITypeSymbol type, Func<ISymbol, bool> isWanted)
    {
        IEnumerable<INamedTypeSymbol> owners = type switch
        {
            ITypeParameterSymbol parameter =>
                parameter.ConstraintTypes.OfType<INamedTypeSymbol>().SelectMany(each => each.AllInterfaces.Prepend(each)),
            INamedTypeSymbol { TypeKind: TypeKind.Interface } contract => contract.AllInterfaces.Prepend(contract),
            _ => new[] { type }.OfType<INamedTypeSymbol>(),
        };
        return owners.SelectMany(SymbolFacts.AllMembers)
            .Where(member => member.CanBeReferencedByName && compilation.IsSymbolAccessibleWithin(member, host, type))
            .GroupBy(member => member.Name)
            .Where(group => type.TypeKind is TypeKind.Class or TypeKind.Struct || group.Count() == 1)
            .Select(group => group.First())
            .Where(member => !member.IsStatic && isWanted(member) && CanRead(member, type))
            .OrderBy(member => member.Name, StringComparer.Ordinal);
    }

    public bool CanRead(ISymbol member, ITypeSymbol? through) => member switch
    {
        IPropertySymbol { IsIndexer: false, GetMethod: { } getter } => compilation.IsSymbolAccessibleWithin(getter, host, through),
        _ => member is IFieldSymbol && compilation.IsSymbolAccessibleWithin(member, host, through),
    };

    public ValueShape? OfMember(ISymbol member)
    {
        ValueShape? shape = Of(TypeOf(member));
        Covered.UnionWith(shape is null ? [] : [ReachableCode.Key(member)]);
        return shape;
    }

    private static Optional? MayBeNull(ValueShape? shape) => shape is null ? null : new Optional(shape);

    private ValueShape? Composite(ITypeSymbol type)
    {
        if (enclosing.Count > Deepest || ++steps > MostSteps || enclosing.Contains(type, SymbolEqualityComparer.Default))
        {
            WasCut = true;
            return null;
        }

        enclosing.Push(type);
        ValueShape? shape = type switch
        {
            IArrayTypeSymbol array => Collection(array.ElementType, ordered: true),
            INamedTypeSymbol { IsTupleType: true } tuple =>
                Object(tuple.TupleElements.Select((element, i) => ($"Item{i + 1}", Of(element.Type)))),
            INamedTypeSymbol library when ReachableCode.IsLibrary(library) => Library(library),
            _ => Object(UsersMembers(type).Select(member => (member.Name, OfMember(member)))),
        };
        enclosing.Pop();
        return shape;
    }

    // Where an object keeps its data private, the properties through which the equations read it stand in.
    private IEnumerable<ISymbol> UsersMembers(ITypeSymbol type)
    {
        bool hidesData = wanted.Any(member => code.IsData(member) && !member.IsStatic && !CanRead(member, null)
            && SymbolFacts.AllMembers(type as INamedTypeSymbol)
            .Any(own => SymbolEqualityComparer.Default.Equals(own.ContainingType.OriginalDefinition, member.ContainingType)));
        return Reachable(type, member => wanted.Contains(ReachableCode.Key(member)) && (hidesData || code.IsData(member)));
    }

    private ValueShape? Library(INamedTypeSymbol type)
    {
        INamedTypeSymbol[] contracts = [type, .. type.AllInterfaces];
        INamedTypeSymbol? collection = contracts.FirstOrDefault(each => each is { Name: "IReadOnlyCollection" or "ICollection", Arity: 1 });
        return type.Name switch
        {
            "Span" or "ReadOnlySpan" => Collection(type.TypeArguments[0], ordered: true),
            "Memory" or "ReadOnlyMemory" => Object([("Span", Collection(type.TypeArguments[0], ordered: true))]),
            "KeyValuePair" or "Lazy" or "Tuple" =>
                Object(Reachable(type, member => member.Name != "IsValueCreated").Select(member => (member.Name, Of(TypeOf(member))))),

            // Concurrent collections are logs and caches.
            _ when collection is not null && type.ContainingNamespace.Name != "Concurrent" => Collection(
                collection.TypeArguments[0],
                ordered: !contracts.Any(each => each.Name is "ISet" or "IReadOnlySet" or "IDictionary" or "IReadOnlyDictionary")),
            _ => type is { IsValueType: true, IsRefLikeType: false } && contracts.Any(each => each.Name == "IFormattable")
                ? new Leaf("AddFormatted({0})")
                : null,
        };
    }

    private Items? Collection(ITypeSymbol item, bool ordered) => Of(item) is { } shape ? new Items(shape, ordered) : null;

    private static Members? Object(IEnumerable<(string Name, ValueShape? Shape)> members) =>
        members.Where(each => each.Shape is not null).Select(each => new Member(each.Name, each.Shape!)).ToEquatable() is { Count: > 0 } all
            ? new(all)
            : null;
}
