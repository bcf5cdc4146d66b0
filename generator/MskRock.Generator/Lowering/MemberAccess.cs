using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>Names the user's types and members so that they mean the same from inside a generated kernel.</summary>
internal sealed class MemberAccess(INamedTypeSymbol host, SourceBodies bodies)
{
    /// <summary>The user's object.</summary>
    public Uniform Problem { get; } = new(new IrType(host.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat)), "problem", []);

    public List<CapturedParameter> Captured { get; } = [];

    public List<Accessor> Accessors { get; } = [];

    public INamedTypeSymbol Host => host;

    public IrType TypeOf(ITypeSymbol? type, IOperation source) => type is not null && CanName(type)
        ? new IrType(type.WithNullableAnnotation(NullableAnnotation.None).ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat))
        : throw UnsupportedException.At(source, $"the type {Constructs.Name(type)} cannot be named from inside '{host.Name}'");

    /// <summary>A read of a field, a property or an indexer.</summary>
    public Uniform Read(IMemberReferenceOperation reference, Expression? receiver, IReadOnlyList<Expression> indices)
    {
        ISymbol member = reference.Member;
        IrType type = TypeOf(reference.Type, reference);
        ITypeSymbol? through = ReferenceEquals(receiver, Problem) ? host : reference.Instance?.Type;
        bool isIndexer = member is IPropertySymbol { IsIndexer: true };

        // From outside, `base.X` or a member that a derived type hides would bind to something else.
        bool bindsElsewhere = reference.Instance is IInstanceReferenceOperation && through is INamedTypeSymbol named && !member.IsVirtual
            && !member.IsAbstract
            && !member.IsOverride && !SymbolEqualityComparer.Default.Equals(
            SymbolFacts.AllMembers(named).FirstOrDefault(each => each.Name == member.Name)?.ContainingType, member.ContainingType);
        if (bindsElsewhere || reference.Instance?.Syntax is BaseExpressionSyntax
            || !(isIndexer || member.CanBeReferencedByName)
            || !bodies.Compilation.IsSymbolAccessibleWithin((member as IPropertySymbol)?.GetMethod ?? member, host, through))
        {
            return receiver is not null && member is IFieldSymbol or IPropertySymbol { IsIndexer: false, RefKind: RefKind.None }
                && !member.IsVirtual && !member.IsAbstract && !member.IsOverride
                ? ReadHidden(member, (member as IPropertySymbol)?.GetMethod?.MetadataName ?? member.MetadataName, type, receiver, reference)
                : throw UnsupportedException.At(reference, reference.Instance?.Syntax is BaseExpressionSyntax
                    ? $"it reads '{member.Name}' through 'base'"
                    : $"'{member.Name}' of {Constructs.Name(member.ContainingType)} is private or hidden, and is not an instance field or a plain property");
        }

        // Lanes guard a read that has arguments, since it may throw. So may a getter with a body.
        bool isPlain = ReferenceEquals(receiver, Problem) && bodies.Of((member as IPropertySymbol)?.GetMethod) is null;
        string owner = receiver is null ? TypeOf(member.ContainingType, reference).Name : isPlain ? "problem" : "{0}";
        List<Expression> arguments = owner == "{0}" ? [receiver!, .. indices] : [.. indices];
        string suffix = isIndexer ? Subscript(arguments.Count - indices.Count, indices.Count) : "." + Identifiers.Escape(member.Name);
        return new Uniform(type, owner + suffix, [.. arguments]);
    }

    /// <summary>A read of one of a struct's fields, which may be that of a property.</summary>
    public Uniform ReadPart(IFieldSymbol field, Expression value, IOperation source)
    {
        ISymbol member = field.AssociatedSymbol is IPropertySymbol { GetMethod: { } getter } property && bodies.Of(getter) is null ? property : field;
        return member.CanBeReferencedByName && bodies.Compilation.IsSymbolAccessibleWithin((member as IPropertySymbol)?.GetMethod ?? member, host)
            ? new Uniform(TypeOf(field.Type, source), "{0}." + Identifiers.Escape(member.Name), [value])
            : ReadHidden(field, field.MetadataName, TypeOf(field.Type, source), value, source);
    }

    /// <summary>A new exception, or null if generated code cannot make it.</summary>
    public Uniform? Create(IObjectCreationOperation creation, Func<IOperation, Expression> lower)
    {
        if (creation is not { Initializer: null, Constructor: { } constructor }
            || !bodies.Compilation.IsSymbolAccessibleWithin(constructor, host))
        {
            return null;
        }

        IrType type = TypeOf(creation.Type, creation);
        IEnumerable<Expression> arguments = creation.Arguments.OrderBy(each => each.Parameter?.Ordinal).Select(each => lower(each.Value));
        return new Uniform(type, $"new {type.Name}({Placeholders(0, creation.Arguments.Length)})", [.. arguments]);
    }

    public static string Subscript(int first, int count) => $"[{Placeholders(first, count)}]";

    public static string Placeholders(int first, int count) => string.Join(", ", Enumerable.Range(first, count).Select(i => $"{{{i}}}"));

    public Uniform ReadCaptured(IParameterReferenceOperation reference, Expression receiver)
    {
        IParameterSymbol parameter = reference.Parameter;
        IrType type = TypeOf(parameter.Type, reference);
        if (!ReferenceEquals(receiver, Problem) || !SymbolEqualityComparer.Default.Equals(parameter.ContainingType, host))
        {
            // The compiler keeps a primary constructor's parameter in a field of this name.
            return receiver is not TupleValue && parameter.DeclaringSyntaxReferences is [var place]
                && place.GetSyntax(bodies.Cancellation).Parent?.Parent is TypeDeclarationSyntax
                ? ReadHidden(parameter, $"<{parameter.Name}>P", type, receiver, reference)
                : throw UnsupportedException.At(reference, $"'{parameter.Name}' is kept from the constructor of a struct; copy it to a field");
        }

        var captured = new CapturedParameter(type.Name, parameter.Name, "MskRockParameter_" + parameter.Name);
        if (!Captured.Contains(captured))
        {
            Captured.Add(captured);
        }

        return new Uniform(type, "problem." + captured.Accessor, []);
    }

    // The runtime matches an accessor's type parameters by position, which would not be those of the member's type.
    private Uniform ReadHidden(ISymbol member, string metadataName, IrType type, Expression receiver, IOperation source)
    {
        INamedTypeSymbol owner = member.ContainingType;
        string? obstacle = host.IsGenericType ? "the problem is generic"
            : owner.IsGenericType ? "that type is generic"
            : owner.DeclaringSyntaxReferences.IsEmpty ? "that type is not in this project"
            : owner.IsRefLikeType || owner.TypeKind == TypeKind.Interface ? "that type is not an ordinary class or struct"
            : null;
        if (obstacle is not null)
        {
            throw UnsupportedException.At(source, $"'{member.Name}' of {Constructs.Name(owner)} is private or hidden, and {obstacle}");
        }

        string ownerName = (owner.IsValueType ? "in " : "") + TypeOf(owner, source).Name;
        if (Accessors.Find(each => each.Owner == ownerName && each.Member == metadataName) is not { } accessor)
        {
            string name = $"MskRockMember{Accessors.Count + 1}_{new string([.. member.Name.Where(char.IsLetterOrDigit)])}";
            Accessors.Add(accessor = new Accessor(name, ownerName, metadataName, type.Name, member is not IPropertySymbol));
        }

        return new Uniform(type, accessor.Name + "({0})", [receiver]);
    }

    private bool CanName(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => CanName(array.ElementType),
        ITypeParameterSymbol parameter => Nesting(host).Any(each => SymbolEqualityComparer.Default.Equals(each, parameter.DeclaringType)),
        INamedTypeSymbol { TypeKind: not TypeKind.Error, IsAnonymousType: false } named =>
            bodies.Compilation.IsSymbolAccessibleWithin(named, host)
                && Nesting(named).All(each => !each.IsFileLocal && each.TypeArguments.All(CanName)),
        _ => false,
    };

    private static IEnumerable<INamedTypeSymbol> Nesting(INamedTypeSymbol? type) =>
        type is null ? [] : Nesting(type.ContainingType).Append(type);
}
