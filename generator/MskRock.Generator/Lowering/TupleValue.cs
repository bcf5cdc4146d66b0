using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Lowering;

/// <summary>A tuple or a struct of numbers while a body is translated. Its items become separate locals, so it never reaches the IR.</summary>
internal sealed class TupleValue(EquatableArray<Expression> items) : Expression(new IrType("tuple"), null, [.. items])
{
    public IReadOnlyList<Expression> Items => Operands;

    /// <summary>Takes apart a tuple or a struct that was read from a field. Other values stay as they are.</summary>
    public static Expression Split(Expression value, ITypeSymbol? type, IOperation source, Scope scope) =>
        value is TupleValue || scope.Structs.ItemTypes(type) is not { } types ? value
        : scope.Structs.FieldsOf(type) is { } fields ? new TupleValue([.. fields.Select(field => scope.Access.ReadPart(field, value, source))])
        : new TupleValue([.. types.Select((item, i) => new Uniform(
            scope.Access.TypeOf(item, source), "{0}." + (type!.IsTupleType ? $"Item{i + 1}" : i == 0 ? "Real" : "Imaginary"), [value]))]);

    /// <summary>The default value of any type.</summary>
    public static Expression Default(ITypeSymbol? type, IOperation source, Scope scope) => scope.Structs.ItemTypes(type) is { } types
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
