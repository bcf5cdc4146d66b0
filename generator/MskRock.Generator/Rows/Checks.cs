using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>What only a term's trace checks. If a check fails, the term runs as the user wrote it.</summary>
internal static class Checks
{
    private const string WithinFormat = "{0}.Within({1}, {2})";
    private static readonly Uniform Checker = new(IrType.Argument, "RowTrace", []);

    public static Statement Require(Expression condition) => new Invoke("RowTrace.Require", [condition]);

    /// <summary>The index itself, if the expression is one that is checked against the length of a slice.</summary>
    public static Expression? Unchecked(Expression expression) => expression is Uniform { Format: WithinFormat } ? expression[1] : null;

    public static EquatableArray<Statement> Remove(IEnumerable<Statement> statements) => statements.Without<Invoke>().Substitute(Strip);

    /// <summary>Turns throws into checks, and slices into checked offsets within the whole spans.</summary>
    public static EquatableArray<Statement> Introduce(IReadOnlyList<Statement> body, NameSupply names)
    {
        Dictionary<string, (string Source, Local Start, Local Length)> slices = body.Flatten().OfType<DeclareSlice>().ToDictionary(
            slice => slice.Array,
            slice => (slice.Source, new Local(IrType.Integer, names.Fresh(slice.Array + "Start")), new Local(IrType.Integer, names.Fresh(slice.Array + "Length"))));
        return body.Replace<DeclareSlice>(Declare).Replace<Throw>(_ => [Require(new BooleanConstant(false))])
            .Rewrite(Resolve, statement => statement is Store store && Whole(store.Array, store.Index) is var at ? new Store(at.Array, at.Index, store.Value) : statement);

        IEnumerable<Statement> Declare(DeclareSlice slice)
        {
            (_, Local start, Local length) = slices[slice.Array];
            Expression least = new Uniform(IrType.Integer, "int.Min({0}, {1})", [start, length]);
            return
            [
                new Declare(start, slice.Start),
                new Declare(length, slice.Length),
                Require(new Binary(IrType.Boolean, ">=", least, new IntegerConstant(0))),
                Require(new Binary(IrType.Boolean, "<=", length, new Binary(IrType.Integer, "-", new Length(slice.Source), start))),
            ];
        }

        Element Whole(string array, Expression index) => slices.TryGetValue(array, out (string Source, Local Start, Local Length) slice)
            ? Whole(slice.Source, new Binary(IrType.Integer, "+", slice.Start, new Uniform(IrType.Integer, WithinFormat, [Checker, index, slice.Length])))
            : new(array, index);

        // A part sees only some rows of its output.
        Expression Resolve(Expression expression) => expression switch
        {
            Element element => Whole(element.Array, Resolve(element.Index)),
            Length length when slices.ContainsKey(length.Array) => slices[length.Array].Length,
            Length { Array: Arrays.Output } => new Length(Arrays.State),
            _ => expression.WithOperands(Resolve),
        };
    }

    private static Expression? Strip(Expression expression) => Unchecked(expression)?.Substitute(Strip);
}
