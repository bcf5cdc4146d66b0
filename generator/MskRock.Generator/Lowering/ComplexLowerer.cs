using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>
/// Translates the arithmetic of <c>System.Numerics.Complex</c> into that of its two parts. The operations and their order are the
/// library's, and so are the bits, those of infinities and NaN included.
/// </summary>
internal sealed class ComplexLowerer(Scope scope)
{
    private static readonly RealConstant Zero = RealConstant.Of(0), NaN = RealConstant.Of(double.NaN);

    public static bool IsComplex(ITypeSymbol? type) =>
        type is { Name: "Complex", DeclaringSyntaxReferences.IsEmpty: true } && type.ContainingNamespace.ToDisplayString() == "System.Numerics";

    /// <summary>A constructor, an operator, a method or a getter. The receiver, if there is one, is the first operand.</summary>
    public Expression Lower(IMethodSymbol method, IEnumerable<IOperation> operands, IOperation source)
    {
        List<Expression> values = [.. operands.Select(operand => Operand(operand, source))];
        return (method.Name, values) switch
        {
            (".ctor", []) => Pair(Zero, Zero),
            (".ctor", [var re, var im]) => Pair(re, im),
            ("op_Implicit", [var re]) => Pair(re, Zero),
            ("get_Real", [TupleValue z]) => z[0],
            ("get_Imaginary", [TupleValue z]) => z[1],
            ("get_Magnitude" or "Abs", [TupleValue z]) => Function("Hypot", z[0], z[1]),
            ("get_Phase", [TupleValue z]) => Function("Atan2", z[1], z[0]),
            ("Conjugate", [TupleValue z]) => Pair(z[0], Negated(z[1])),
            ("op_UnaryNegation" or "Negate", [TupleValue z]) => Pair(Negated(z[0]), Negated(z[1])),
            ("FromPolarCoordinates", [var magnitude, var phase]) => Polar(magnitude, phase),
            ("Exp", [TupleValue z]) => Polar(scope.Declare("magnitude", Function("Exp", z[0])), z[1]),
            ("op_Addition" or "Add", [var left, var right]) => Sum(left, "+", right),
            ("op_Subtraction" or "Subtract", [var left, var right]) => Sum(left, "-", right),
            ("op_Multiply" or "Multiply", [TupleValue z, TupleValue w]) =>
                Pair(Of(Of(z[0], "*", w[0]), "-", Of(z[1], "*", w[1])), Of(Of(z[1], "*", w[0]), "+", Of(z[0], "*", w[1]))),
            ("op_Multiply" or "Multiply", [TupleValue z, var factor]) => Scaled(z, "*", factor),
            ("op_Multiply" or "Multiply", [var factor, TupleValue z]) => Scaled(z, "*", factor),
            ("op_Division" or "Divide", [var dividend, TupleValue w]) => Quotient(dividend, w),
            ("op_Division" or "Divide", [TupleValue z, var divisor]) =>
                Scaled(z, "/", divisor).Map((part, _) => new Conditional(new Binary(IrType.Boolean, "==", divisor, Zero), NaN, part)),
            _ => throw UnsupportedException.At(
                source, source is IInvocationOperation ? $"'Complex.{method.Name}' has no vector form" : null),
        };
    }

    private static TupleValue Pair(Expression re, Expression im) => new([re, im]);

    private static Binary Of(Expression left, string symbol, Expression right) => new(IrType.Real, symbol, left, right);

    private static Unary Negated(Expression value) => new("-", value);

    private static Call Function(string name, params Expression[] arguments) => new(IrType.Real, name, [.. arguments]);

    private static TupleValue Polar(Expression magnitude, Expression phase) =>
        Pair(Of(magnitude, "*", Function("Cos", phase)), Of(magnitude, "*", Function("Sin", phase)));

    private static TupleValue Sum(Expression left, string symbol, Expression right) => (left, right) switch
    {
        (TupleValue, TupleValue) => Pair(Of(left[0], symbol, right[0]), Of(left[1], symbol, right[1])),
        (TupleValue, _) => Pair(Of(left[0], symbol, right), left[1]),
        _ => Pair(Of(left, symbol, right[0]), symbol == "-" ? Negated(right[1]) : right[1]),
    };

    // A part that is not finite makes NaN of the other.
    private static TupleValue Scaled(TupleValue z, string symbol, Expression real) =>
        z.Map((part, i) => new Conditional(new Call(IrType.Boolean, "IsFinite", [z[1 - i]]), Of(part, symbol, real), NaN));

    // Smith's method, which divides by the larger part of w first.
    private TupleValue Quotient(Expression z, TupleValue w)
    {
        Local isFlat = scope.Declare("isFlat", new Binary(IrType.Boolean, "<", Function("Abs", w[1]), Function("Abs", w[0])));
        Local larger = scope.Declare("larger", new Conditional(isFlat, w[0], w[1]));
        Local smaller = scope.Declare("smaller", new Conditional(isFlat, w[1], w[0]));
        Local ratio = scope.Declare("ratio", Of(smaller, "/", larger));
        Local divisor = scope.Declare("divisor", Of(larger, "+", Of(smaller, "*", ratio)));
        Expression Times(Expression part) => Of(part, "*", ratio);
        (TupleValue flat, TupleValue steep) = z is TupleValue
            ? (Pair(Of(z[0], "+", Times(z[1])), Of(z[1], "-", Times(z[0]))), Pair(Of(z[1], "+", Times(z[0])), Of(Negated(z[0]), "+", Times(z[1]))))
            : (Pair(z, Times(Negated(z))), Pair(Times(z), Negated(z)));
        return flat.Map((part, i) => Of(new Conditional(isFlat, part, steep[i]), "/", divisor));
    }

    private Expression Operand(IOperation operand, IOperation source)
    {
        Expression value = IsComplex(operand.Type) || SymbolFacts.IsPrimitive(operand.Type)
            ? new ExpressionLowerer(scope).Lower(operand)
            : throw UnsupportedException.At(source);
        return value is TupleValue parts ? parts.Map((part, i) => Named(i == 0 ? "re" : "im", part)) : Named("real", Operators.Convert(IrType.Real, value));
    }

    private Expression Named(string name, Expression value) => value is Local ? value : scope.Declare(name, value);
}
