using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Schemes;

/// <summary>
/// The arithmetic that the scheme is written in. A vector that is known to be zero drops out of it. That would hide a NaN in the
/// user's own expressions, so they never pass through here.
/// </summary>
internal static class Notation
{
    public static readonly Expression Zero = RealConstant.Of(0);

    extension(Expression)
    {
        public static Expression operator +(Expression a, Expression b) =>
            a.Is(0) ? b : b.Is(0) ? a : b is Unary negation ? a - negation.Operand : new Binary(IrType.Real, "+", a, b);

        public static Expression operator -(Expression a, Expression b) =>
            b.Is(0) ? a : a.Is(0) ? -b : b is Unary negation ? a + negation.Operand : new Binary(IrType.Real, "-", a, b);

        public static Expression operator -(Expression a) => a.Is(0) ? a : new Unary("-", a);

        public static Expression operator *(Expression a, Expression b) =>
            a.Is(0) || b.Is(0) ? Zero : a is Unary negation ? -(negation.Operand * b) : new Binary(IrType.Real, "*", a, b);
    }

    /// <summary>a·b + c, fused where the processor can.</summary>
    public static Expression Fma(Expression a, Expression b, Expression c) =>
        a.Is(0) || b.Is(0) || c.Is(0) ? (a * b) + c : Apply(KernelFunctions.Fma, a, b, c);

    /// <summary>sum + factor·value.</summary>
    public static Expression AddMultiple(Expression sum, double factor, Expression value) =>
        factor == 1 ? sum + value : factor == -1 ? sum - value : Fma(RealConstant.Of(factor), value, sum);

    public static Expression Limit(Expression value, Expression bound) => bound.Is(0) ? Zero : Apply(KernelFunctions.Limit, value, bound);

    public static Expression Broadcast(Expression scalar) => Apply(KernelFunctions.Broadcast, scalar);

    public static Expression Apply(string function, params Expression[] arguments) => new Call(IrType.Real, function, [.. arguments]);

    /// <summary>A value that is computed once, outside as many loops as it can be.</summary>
    public static Expression Named(string name, Expression value) => new Local(IrType.Real, name, value);

    public static Statement Set(Expression target, Expression value) => target switch
    {
        Field field => new Update(field, value),
        Element element => new Store(element.Array, element.Index, value),
        _ => new Assign((Local)target, value),
    };

    /// <summary>The first assignment, which declares a local.</summary>
    public static Statement Define(Expression target, Expression value) =>
        target is Local local ? new Declare(local, value) : Set(target, value);

    /// <summary>Replaces the leaves of one of the scheme's expressions, and drops what is then zero.</summary>
    public static Expression Substitute(this Expression expression, Func<Expression, Expression> leaf)
    {
        Expression At(int operand) => expression[operand].Substitute(leaf);
        return expression switch
        {
            Binary { Operator: "+" } => At(0) + At(1),
            Binary { Operator: "-" } => At(0) - At(1),
            Binary { Operator: "*" } => At(0) * At(1),
            Unary => -At(0),
            Call { Function: KernelFunctions.Fma } => Fma(At(0), At(1), At(2)),
            Call { Function: KernelFunctions.Limit } => Limit(At(0), At(1)),
            Call => expression.WithOperands(operand => operand.Substitute(leaf)),
            _ => leaf(expression),
        };
    }

    public static EquatableArray<Statement> Substitute(this IEnumerable<Statement> statements, Dictionary<Expression, Expression> values)
    {
        Expression Map(Expression value) => value.Substitute(leaf => values.TryGetValue(leaf, out Expression? known) ? known : leaf);
        return statements.Rewrite(Map, statement => statement is Update update ? update with { Value = Map(update.Value) } : statement);
    }
}
