using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace MskRock.Generator.Lowering;

/// <summary>Says what an operation that is not translated does, in the words of C# rather than of the compiler.</summary>
internal static class Constructs
{
    private const int LongestQuote = 40;

    public static string Describe(IOperation operation) => operation switch
    {
        IConditionalAccessOperation { WhenNotNull: IInvocationOperation { TargetMethod.MethodKind: MethodKind.DelegateInvoke } } =>
            "it calls a delegate",
        IBinaryOperation { Syntax: BinaryExpressionSyntax syntax } binary => Operator(syntax.OperatorToken, binary.LeftOperand, binary.RightOperand),
        ICompoundAssignmentOperation { Syntax: AssignmentExpressionSyntax syntax } update =>
            Operator(syntax.OperatorToken, update.Target, update.Value),
        IUnaryOperation { Syntax: PrefixUnaryExpressionSyntax syntax } unary => Operator(syntax.OperatorToken, unary.Operand),
        IConversionOperation { Operand.Type: not null } conversion => $"it converts {Name(conversion.Operand.Type)} to {Name(conversion.Type)}",
        IConversionOperation conversion => Describe(conversion.Operand),
        IObjectCreationOperation or IArrayCreationOperation or { Syntax: CollectionExpressionSyntax } => $"it creates a new {Name(operation.Type)}",
        IDelegateCreationOperation or IAnonymousFunctionOperation => "it makes a delegate",
        IFieldReferenceOperation { Field.IsVolatile: true } field => $"'{field.Field.Name}' is volatile",
        IPatternOperation => $"it uses the pattern {Quote(operation)}",
        IDeconstructionAssignmentOperation => "it takes apart something other than a flat tuple of numbers",
        IInterpolatedStringOperation => "it builds a string",
        ITranslatedQueryOperation => "it uses LINQ",
        IConditionalAccessOperation => "it uses the operator '?.'",
        ICoalesceOperation => "it uses the operator '??'",
        ILabeledOperation => "it has a label for 'goto'",
        IWhileLoopOperation or ITryOperation or ILockOperation or IUsingOperation or IUsingDeclarationOperation or IBranchOperation =>
            $"it uses '{operation.Syntax.GetFirstToken().Text}'",
        _ => $"it uses {Quote(operation)}",
    };

    public static string Name(ITypeSymbol? type) => $"'{type?.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}'";

    private static string Operator(SyntaxToken token, params IOperation[] operands) =>
        $"it uses the operator '{token.Text}' on {string.Join(" and ", operands.Select(each => Name(each.Type)).Distinct())}";

    private static string Quote(IOperation operation)
    {
        string text = operation.Syntax.ToString(), line = text.Split('\n', '\r')[0];
        return line.Length == text.Length && text.Length <= LongestQuote ? $"'{text}'" : $"'{line.Substring(0, Math.Min(line.Length, LongestQuote))}…'";
    }
}
