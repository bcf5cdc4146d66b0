using MskRock.Generator.Ir;

namespace MskRock.Generator.Algebra;

/// <summary>The derivative of each operation with respect to one operand, and the chain rule. Jumps count as flat.</summary>
internal static class Derivatives
{
    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046, Log10OfE = 0.4342944819032518;

    /// <summary>Whether the operation may jump as its operands change smoothly.</summary>
    public static bool MayJump(Expression node) => node.Type != IrType.Real || node is Conversion or Uniform or Binary { Operator: "%" }
        or Call { Function: "Floor" or "Ceiling" or "Truncate" or "Round" or "Sign" or "CopySign" or "Ieee754Remainder" }
        or Call { Function: "Atan2" or "MinMagnitude" or "MaxMagnitude" };

    /// <summary>The derivative of an operation in some direction, given those of its operands.</summary>
    public static Expression Chain(this ExpressionGraph g, Expression node, Func<Expression, Expression> derivative) => node switch
    {
        _ when node.Type != IrType.Real => g.Zero,

        // The branch not taken may be undefined, so it cannot be multiplied by zero.
        Conditional choice => g.Select(choice.Condition, derivative(choice.WhenTrue), derivative(choice.WhenFalse)),
        _ => Enumerable.Range(0, node.Operands.Count)
            .Where(operand => !derivative(node[operand]).Is(0) && !g.Partial(node, operand).Is(0))
            .Aggregate(g.Zero, (sum, operand) => g.Add(sum, derivative(node[operand]).Is(-1)
                ? g.Negate(g.Partial(node, operand))
                : g.Multiply(g.Partial(node, operand), derivative(node[operand])))),
    };

    public static Expression Partial(this ExpressionGraph g, Expression node, int operand) => (node, operand) switch
    {
        _ when node.Type != IrType.Real => g.Zero,
        (Binary { Operator: "+" }, _) or (Binary { Operator: "-" or "%" }, 0) => g.One,
        (Binary { Operator: "-" } or Unary, _) => g.Constant(-1),
        (Binary { Operator: "*" }, _) => node[1 - operand],
        (Binary { Operator: "/" }, 0) => g.Divide(g.One, node[1]),
        (Binary { Operator: "/" }, _) => g.Negate(g.Divide(node, node[1])),
        (Binary { Operator: "%" }, _) => g.Negate(g.Call("Truncate", g.Divide(node[0], node[1]))),
        (Conditional, 1) => g.Real(node[0]),
        (Conditional, 2) => g.Real(g.Not(node[0])),
        (Call { Arguments.Count: 1 } call, _) => OfFunction(g, call, call[0]),
        (Call call, _) => OfFunction(g, call, operand),
        _ => g.Zero,
    };

    private static Expression OfFunction(ExpressionGraph g, Call node, Expression x)
    {
        Expression Inverse(Expression value) => g.Divide(g.One, value);
        Expression Square(Expression value) => g.Multiply(value, value);
        return node.Function switch
        {
            "Abs" => SignOf(g, x),
            "Sqrt" => g.Divide(g.Constant(0.5), node),
            "Cbrt" => g.Divide(g.Constant(1.0 / 3), Square(node)),
            "Exp" => node,
            "Exp2" => g.Multiply(g.Constant(Ln2), node),
            "Exp10" => g.Multiply(g.Constant(Ln10), node),
            "ExpM1" => g.Call("Exp", x),
            "Log" => Inverse(x),
            "Log2" => g.Divide(g.Constant(1 / Ln2), x),
            "Log10" => g.Divide(g.Constant(Log10OfE), x),
            "LogP1" => Inverse(g.Add(g.One, x)),
            "Sin" => g.Call("Cos", x),
            "Cos" => g.Negate(g.Call("Sin", x)),
            "SinPi" => g.Multiply(g.Constant(Math.PI), g.Call("CosPi", x)),
            "CosPi" => g.Multiply(g.Constant(-Math.PI), g.Call("SinPi", x)),
            "Tan" => g.Add(g.One, Square(node)),
            "Asin" => Inverse(g.Call("Sqrt", g.Subtract(g.One, Square(x)))),
            "Acos" => g.Negate(Inverse(g.Call("Sqrt", g.Subtract(g.One, Square(x))))),
            "Atan" => Inverse(g.Add(g.One, Square(x))),
            "Sinh" => g.Call("Cosh", x),
            "Cosh" => g.Call("Sinh", x),
            "Tanh" => g.Subtract(g.One, Square(node)),
            "Asinh" => Inverse(g.Call("Sqrt", g.Add(Square(x), g.One))),
            "Acosh" => Inverse(g.Call("Sqrt", g.Subtract(Square(x), g.One))),
            "Atanh" => Inverse(g.Subtract(g.One, Square(x))),
            "Floor" or "Ceiling" or "Truncate" or "Round" or "Sign" => g.Zero,
            _ => throw new ArgumentException($"{node.Function} has no derivative.", nameof(node)),
        };
    }

    private static Expression OfFunction(ExpressionGraph g, Call node, int operand)
    {
        (Expression x, Expression y) = (node[0], node[1]);
        return (node.Function, operand) switch
        {
            ("Min" or "Max" or "MinMagnitude" or "MaxMagnitude" or "Clamp", 0) => g.Real(g.Equal(node, x)),
            ("Min" or "Max" or "MinMagnitude" or "MaxMagnitude", _) => g.Real(g.NotEqual(node, x)),
            ("Clamp", _) => g.Real(operand == 1 ? g.Less(x, y) : g.Less(node[2], x)),
            ("Pow", 0) => g.Multiply(y, g.Call("Pow", x, g.Subtract(y, g.One))),
            ("Pow", _) => g.Multiply(node, g.Call("Log", x)),
            ("Log", _) => g.Divide(operand == 0 ? g.One : g.Negate(node), g.Multiply(node[operand], g.Call("Log", y))),
            ("Hypot", _) => g.Divide(node[operand], node),
            ("Atan2", _) => g.Divide(operand == 0 ? y : g.Negate(x), g.Add(g.Multiply(x, x), g.Multiply(y, y))),
            ("CopySign", _) => operand == 0 ? g.Multiply(SignOf(g, x), SignOf(g, y)) : g.Zero,
            ("Ieee754Remainder", _) => operand == 0 ? g.One : g.Negate(g.Call("Round", g.Divide(x, y))),
            ("FusedMultiplyAdd" or "MultiplyAddEstimate", _) => operand == 2 ? g.One : node[1 - operand],
            _ => throw new ArgumentException($"{node.Function} has no derivative.", nameof(node)),
        };
    }

    private static Expression SignOf(ExpressionGraph g, Expression x) => g.Select(g.Less(x, g.Zero), g.Constant(-1), g.One);
}
