using MskRock.Generator.Ir;

namespace MskRock.Generator.Algebra;

/// <summary>Evaluates operations on constants exactly as C# would. Functions are left to run time, which may round otherwise.</summary>
internal static class ConstantFolding
{
    // A larger base would cost more to compute twice than the call of Pow does.
    private const int MostRepeatedNodes = 15;

    /// <summary>
    /// Simplifies a node whose operands are already simplified. Returns null where the constants would throw or overflow,
    /// which the compiler would report inside generated code.
    /// </summary>
    public static Expression? Fold(Expression node) => node switch
    {
        Unary or Binary or Conditional when node.Operands.All(operand => operand.IsConstant()) && node.Type != IrType.Integer =>
            Literal(node),
        Unary { Operator: "-", Operand: IntegerConstant integer } => Integer(-(long)integer.Value),
        Unary { Operator: "~", Operand: IntegerConstant integer } => new IntegerConstant(~integer.Value),
        Binary { Left: IntegerConstant left, Right: IntegerConstant right } binary => Integers(binary.Operator, left.Value, right.Value),
        Binary { Operator: "/" or "%", Right: IntegerConstant { Value: 0 } } => null,
        Conversion { Operand: IntegerConstant } when node.Type == IrType.Real => Literal(node),
        Conversion { Operand: RealConstant { Value: > int.MinValue and < int.MaxValue } real } when node.Type == IrType.Integer =>
            new IntegerConstant((int)real.Value),
        Conversion conversion when conversion.Operand.IsConstant() && node.Type.Name != "float" => null,

        // The one power that a product gives exactly.
        Call { Function: "Pow", Arguments: [Expression value, RealConstant { Value: 2 }] } when IsSmall(value) =>
            new Binary(IrType.Real, "*", value, value),
        _ => node,
    };

    private static bool IsSmall(Expression value) => !value.Nodes().Skip(MostRepeatedNodes).Any();

    private static Expression Literal(Expression node) =>
        node.Type == IrType.Boolean ? new BooleanConstant(node.Nominal != 0) : RealConstant.Of(node.Nominal);

    private static IntegerConstant? Integer(long value) =>
        value is >= int.MinValue and <= int.MaxValue ? new IntegerConstant((int)value) : null;

    private static IntegerConstant? Integers(string symbol, int left, int right) => symbol switch
    {
        "+" => Integer((long)left + right),
        "-" => Integer((long)left - right),
        "*" => Integer((long)left * right),
        "/" or "%" when right == 0 || (right == -1 && left == int.MinValue) => null,
        "/" => Integer(left / right),
        "%" => Integer(left % right),
        "&" => Integer(left & right),
        "|" => Integer(left | right),
        "^" => Integer(left ^ right),
        "<<" => Integer(left << right),
        ">>" => Integer(left >> right),
        _ => null,
    };
}
