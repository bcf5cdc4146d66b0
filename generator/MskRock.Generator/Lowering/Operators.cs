using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Algebra;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using Conversion = MskRock.Generator.Ir.Conversion;

namespace MskRock.Generator.Lowering;

/// <summary>The built-in operators and constants that are translated.</summary>
internal static class Operators
{
    public static string Symbol(BinaryOperatorKind kind, IOperation source) => kind switch
    {
        BinaryOperatorKind.Add => "+",
        BinaryOperatorKind.Subtract => "-",
        BinaryOperatorKind.Multiply => "*",
        BinaryOperatorKind.Divide => "/",
        BinaryOperatorKind.Remainder => "%",
        BinaryOperatorKind.LeftShift => "<<",
        BinaryOperatorKind.RightShift => ">>",
        BinaryOperatorKind.And => "&",
        BinaryOperatorKind.Or => "|",
        BinaryOperatorKind.ExclusiveOr => "^",
        BinaryOperatorKind.ConditionalAnd => "&&",
        BinaryOperatorKind.ConditionalOr => "||",
        BinaryOperatorKind.Equals => "==",
        BinaryOperatorKind.NotEquals => "!=",
        BinaryOperatorKind.LessThan => "<",
        BinaryOperatorKind.LessThanOrEqual => "<=",
        BinaryOperatorKind.GreaterThan => ">",
        BinaryOperatorKind.GreaterThanOrEqual => ">=",
        _ => throw UnsupportedException.At(source),
    };

    public static Expression Constant(object? value, IrType type, IOperation source) => value switch
    {
        double real when type == IrType.Real => RealConstant.Of(real),
        int integer when type == IrType.Integer => new IntegerConstant(integer),
        bool boolean => new BooleanConstant(boolean),
        float single => new Conversion(type, RealConstant.Of(single)),
        null => new Uniform(type, $"default({type.Name})", []),
        string text => new Uniform(type, SymbolDisplay.FormatLiteral(text, quote: true).Replace("{", "{{").Replace("}", "}}"), []),
        decimal => throw UnsupportedException.At(source),
        _ when source is IFieldReferenceOperation { Field: { ContainingType.TypeKind: TypeKind.Enum } member } =>
            new Uniform(type, $"{type.Name}.{Identifiers.Escape(member.Name)}", []),
        _ => new Uniform(
            type, $"(({type.Name})({SymbolDisplay.FormatPrimitive(value is char letter ? (int)letter : value, false, false)}))", []),
    };

    public static Expression Default(IrType type) =>
        type == IrType.Real ? RealConstant.Of(0)
        : type == IrType.Integer ? new IntegerConstant(0)
        : type == IrType.Boolean ? new BooleanConstant(false)
        : new Uniform(type, $"default({type.Name})", []);

    /// <summary>Constant properties can leave constants that the compiler would refuse to divide or overflow.</summary>
    public static Expression Folded(Expression node, IOperation? source) => ConstantFolding.Fold(node)
        ?? throw new UnsupportedException(source?.Syntax.GetLocation(), "this integer arithmetic overflows or divides by zero");

    /// <summary>Generated code has the project's overflow setting, so integer arithmetic under the other one cannot be moved there.</summary>
    public static void CheckOverflowContext(IOperation operation)
    {
        bool isInteger =
            operation.Type?.SpecialType is not (SpecialType.System_Double or SpecialType.System_Single or SpecialType.System_Boolean);
        if (isInteger && operation.Syntax.Ancestors().Any(node => node.Kind() is SyntaxKind.CheckedExpression
            or SyntaxKind.UncheckedExpression or SyntaxKind.CheckedStatement or SyntaxKind.UncheckedStatement))
        {
            throw UnsupportedException.At(operation, "it does integer arithmetic in a checked or unchecked block");
        }
    }

    /// <summary>Converts to a real inside a choice or a sign, so that <c>x > 0 ? 1 : -1</c> needs no integer lanes.</summary>
    public static Expression Convert(IrType type, Expression value) => value switch
    {
        _ when value.Type == type => value,
        _ when type != IrType.Real => new Conversion(type, value),
        IntegerConstant integer => RealConstant.Of(integer.Value),
        Conditional choice => new Conditional(choice.Condition, Convert(type, choice.WhenTrue), Convert(type, choice.WhenFalse)),
        Call { Function: "Sign" } sign => new Call(type, sign.Function, [sign[0]]),
        Unary { Operator: "-", Operand: Call { Function: "Sign" } sign } => new Binary(type, "-", RealConstant.Of(0), Convert(type, sign)),
        _ => new Conversion(type, value),
    };
}
