using MskRock.Generator.Support;

namespace MskRock.Generator.Ir;

/// <summary>The operator is C#'s token: <c>-</c>, <c>!</c> or <c>~</c>.</summary>
internal sealed class Unary(string symbol, Expression operand) : Expression(operand.Type, symbol, [operand])
{
    public string Operator => (string)Label!;

    public Expression Operand => this[0];
}

/// <summary>The operator is C#'s token. Both operands have been converted as C# would convert them.</summary>
internal sealed class Binary(IrType type, string symbol, Expression left, Expression right) : Expression(type, symbol, [left, right])
{
    public string Operator => (string)Label!;

    public Expression Left => this[0];

    public Expression Right => this[1];
}

internal sealed class Conditional(Expression condition, Expression whenTrue, Expression whenFalse)
    : Expression(whenTrue.Type, null, [condition, whenTrue, whenFalse])
{
    public Expression Condition => this[0];

    public Expression WhenTrue => this[1];

    public Expression WhenFalse => this[2];
}

internal sealed class Conversion(IrType type, Expression operand) : Expression(type, null, [operand])
{
    public Expression Operand => this[0];
}

/// <summary>One of the <see cref="MathFunctions"/>, on real arguments.</summary>
internal sealed class Call(IrType type, string function, EquatableArray<Expression> arguments) : Expression(type, function, [.. arguments])
{
    public string Function => (string)Label!;

    public IReadOnlyList<Expression> Arguments => Operands;
}
