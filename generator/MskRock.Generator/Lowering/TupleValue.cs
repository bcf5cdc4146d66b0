using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>A tuple of numbers while a body is translated. Its items become separate locals, so it never reaches the IR.</summary>
internal sealed class TupleValue(EquatableArray<Expression> items) : Expression(new IrType("tuple"), null, [.. items])
{
    public IReadOnlyList<Expression> Items => Operands;

    public static IReadOnlyList<ITypeSymbol>? ItemTypes(ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true, TupleElements: { Length: <= 7 } items }
            && items.All(item => SymbolFacts.IsPrimitive(item.Type))
            ? [.. items.Select(item => item.Type)]
            : null;

    /// <summary>Takes apart a tuple that was read from a field. Other values stay as they are.</summary>
    public static Expression Split(Expression value, ITypeSymbol? type, IOperation source, Scope scope) =>
        value is not TupleValue && ItemTypes(type) is { } types
            ? new TupleValue([.. types.Select((item, i) => new Uniform(scope.Access.TypeOf(item, source), $"{{0}}.Item{i + 1}", [value]))])
            : value;

    /// <summary>The default value of any type.</summary>
    public static Expression Default(ITypeSymbol? type, IOperation source, Scope scope) => ItemTypes(type) is { } types
        ? new TupleValue([.. types.Select(item => Default(item, source, scope))])
        : Operators.Default(scope.Access.TypeOf(type, source));

    public static Expression DefaultLike(Expression value) =>
        value is TupleValue tuple ? tuple.Map((item, _) => DefaultLike(item)) : Operators.Default(value.Type);

    /// <summary>Assigns to new locals, which the value cannot depend on.</summary>
    public static IEnumerable<Statement> Assignments(Expression locals, Expression value) => (locals, value) switch
    {
        (TupleValue targets, TupleValue values) => targets.Items.Zip(values.Items, Assignments).SelectMany(each => each),
        (Local local, _) => [new Assign(local, value)],
        _ => throw new UnsupportedException(null, "the types of a choice differ"),
    };

    public TupleValue Map(Func<Expression, int, Expression> map) => new([.. Items.Select(map)]);

    public Expression Item(IFieldReferenceOperation field) =>
        Items.Where((_, i) => (field.Field.CorrespondingTupleField ?? field.Field).Name == "Item" + (i + 1)).FirstOrDefault()
        ?? throw UnsupportedException.At(field);
}
