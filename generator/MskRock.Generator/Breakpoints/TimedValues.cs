using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Breakpoints;

/// <summary>What is known of a value before a run.</summary>
/// <param name="Fixed">The value itself, if it depends on neither the state nor the time.</param>
/// <param name="Pieces">Forms that it may take. It may have others, which give no breakpoints.</param>
internal sealed record Known(Expression? Fixed, Piece[] Pieces)
{
    public static readonly Known Nothing = new(null, []);
}

/// <summary>Follows the time through an expression, and reports each place where it may make the value jump or kink.</summary>
/// <param name="g">The graph.</param>
/// <param name="read">What is known of a local, an element or a length.</param>
/// <param name="atZero">Is given pieces whose zeros are breakpoints.</param>
/// <param name="under">Runs an action for the case that a condition holds, which is null if that is not known before the run.</param>
internal sealed class TimedValues(
    ExpressionGraph g, Func<Expression, Known> read, Action<Piece[]> atZero, Action<Expression?, Action> under)
{
    private readonly Pieces pieces = new(g);

    /// <summary>The same, but reporting nothing.</summary>
    public TimedValues Quiet => new(g, read, _ => { }, (_, action) => action());

    public Known Of(Expression node) => node switch
    {
        Time => new Known(null, pieces.Time),
        Local or Length => read(node),
        Element element => Item(element),
        Conditional choice => Choose(choice.Condition, choice.WhenTrue, choice.WhenFalse),
        Binary { Operator: "&&" } both => Choose(both.Left, both.Right, new BooleanConstant(false)),
        Binary { Operator: "||" } either => Choose(either.Left, new BooleanConstant(true), either.Right),
        Unary or Binary or Conversion or Call or Uniform => Operation(node, [.. node.Operands.Select(Of)]),
        _ => node.IsConstant() ? Fixed(node) : Known.Nothing,
    };

    public Known Fixed(Expression value) => new(value, value.Type.Name switch
    {
        "double" => pieces.Constant(value),
        "int" or "long" or "float" => pieces.Constant(g.Make(new Conversion(IrType.Real, value))),
        _ => [],
    });

    private static bool IsWhole(Expression node) => node.Type.Name is not ("double" or "float" or "bool");

    // MathF's functions, and others that only scalar code calls, are written out as "global::System.MathF.Floor({0})".
    private static string? NameOf(Expression node) => node switch
    {
        Binary binary => binary.Operator,
        Call call => call.Function,
        Uniform call when call.Format.StartsWith("global::System.", StringComparison.Ordinal) =>
            call.Format.Split('(')[0].Split('.').Last(),
        _ => null,
    };

    // An index that follows the time, as in table[(int)t], has its own jumps.
    private Known Item(Element element)
    {
        Of(element.Index);
        return read(element);
    }

    private Known Choose(Expression condition, Expression whenTrue, Expression whenFalse)
    {
        (Expression? test, Known first, Known second) = (Of(condition).Fixed, Known.Nothing, Known.Nothing);
        under(test, () => first = Of(whenTrue));
        under(test is null ? null : g.Not(test), () => second = Of(whenFalse));
        return (test, first.Fixed, second.Fixed) is ({ }, { } a, { } b)
            ? Fixed(b is BooleanConstant { Value: false } ? g.And(test, a) : new Conditional(test, a, b))
            : new Known(null, Pieces.Either([.. first.Pieces, .. second.Pieces]));
    }

    private Known Operation(Expression node, Known[] operands)
    {
        if (operands.All(operand => operand.Fixed is not null))
        {
            int next = 0;
            return ConstantFolding.Fold(node.WithOperands(_ => operands[next++].Fixed!)) is { } value ? Fixed(value) : Known.Nothing;
        }

        Piece[][] x = [.. operands.Select(operand => operand.Pieces)];
        return new Known(null, (node, NameOf(node), x) switch
        {
            (Unary { Operator: "-" }, _, [var a]) => pieces.Negate(a),
            (Conversion, _, [var a]) => IsWhole(node) && !IsWhole(node[0]) ? Steps(a) : a,
            (_, "+", [var a, var b]) => pieces.Add(a, b),
            (_, "-", [var a, var b]) => pieces.Subtract(a, b),
            (_, "*", [var a, var b]) => pieces.Multiply(a, b),
            (_, "/", [var a, var b]) => IsWhole(node) ? pieces.WholeNumbers : pieces.Divide(a, b),
            (_, "FusedMultiplyAdd" or "MultiplyAddEstimate", [var a, var b, var c]) => pieces.Add(pieces.Multiply(a, b), c),
            (_, "Sin" or "Cos" or "Exp" or "Log" or "Tanh" or "Sqrt", [var a]) => Curved(node, NameOf(node)!, a),
            (_, "SinPi" or "CosPi", [var a]) => pieces.Apply(NameOf(node)!.Substring(0, 3), pieces.Multiply(a, Number(Math.PI))),
            (_, var name, _) => Switch(node, name, x),
        });
    }

    // A function of a choice among constants is such a choice too.
    private Piece[] Curved(Expression node, string function, Piece[] argument) => node.Type != IrType.Real
        ? pieces.Apply(function, argument)
        : [.. argument.SelectMany(piece =>
            piece.IsConstant ? pieces.Constant(g.Call(function, piece.Intercept)) : pieces.Apply(function, [piece]))];

    private Piece[] Switch(Expression node, string? name, Piece[][] x) => (name, x) switch
    {
        ("<" or "<=" or ">" or ">=" or "==" or "!=", [var a, var b]) => Changes(Difference(node, a, b), []),
        ("Min" or "Max", [var a, var b]) => Changes(Difference(node, a, b), [.. a, .. b]),
        ("Clamp", [var a, var low, var high]) =>
            Changes([.. pieces.Subtract(a, low), .. pieces.Subtract(a, high)], [.. a, .. low, .. high]),
        ("Abs", [var a]) => Changes([.. a, .. Factors(node[0])], [.. a, .. pieces.Negate(a)]),
        ("Sign", [var a]) => Changes([.. a, .. Factors(node[0])], [.. Number(-1), .. Number(1)]),
        ("CopySign", [var a, var b]) => Changes([.. a, .. b], [.. a, .. pieces.Negate(a)]),
        ("Floor" or "Ceiling" or "Truncate", [var a]) => Steps(a),
        ("Round", [var a]) => Steps(pieces.Add(a, Number(0.5))),

        // A second argument is a rule for ties, which may be to round down or up.
        ("Round", [var a, _]) when node[1].Type != IrType.Integer => Steps(pieces.Multiply(a, Number(2))),
        ("%", [var a, var b]) => Changes(Pieces.Stride(a, b), Pieces.Stride(a, b)),
        ("Ieee754Remainder" or "IEEERemainder", [var a, var b]) =>
            Changes(Pieces.Stride(pieces.Add(a, pieces.Multiply(b, Number(0.5))), b), Pieces.Stride(a, b)),
        _ => [],
    };

    private Piece[] Difference(Expression node, Piece[] a, Piece[] b) =>
        [.. pieces.Subtract(a, b), .. node[1].Is(0) ? Factors(node[0]) : node[0].Is(0) ? Factors(node[1]) : []];

    // A product such as (t − a)·(t − b) is no piece, but changes its sign where a factor does.
    private Piece[] Factors(Expression node)
    {
        static IEnumerable<Expression> Split(Expression value) =>
            value is Binary { Operator: "*" or "/" } ? value.Operands.SelectMany(Split) : [value];
        return node is Binary { Operator: "*" or "/" } ? [.. Split(node).SelectMany(factor => Quiet.Of(factor).Pieces)] : [];
    }

    private Piece[] Steps(Piece[] argument) => Changes(Pieces.Stride(argument, Number(1)), pieces.WholeNumbers);

    private Piece[] Changes(Piece[] where, Piece[] result)
    {
        atZero(where);
        return Pieces.Either(result);
    }

    private Piece[] Number(double value) => pieces.Constant(g.Constant(value));
}
