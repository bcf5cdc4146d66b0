using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>Pastes the body of one of the user's methods in place of a call.</summary>
internal sealed class Inliner(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);

    public static bool IsAssigned(IParameterSymbol parameter, IOperation? body) => body.Descendants().OfType<IParameterReferenceOperation>()
        .Where(use => SymbolEqualityComparer.Default.Equals(use.Parameter, parameter))
        .Any(use => use.Syntax.Parent is RefExpressionSyntax || use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use,
            IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
            var parent => parent is IIncrementOrDecrementOperation or ITupleOperation,
        });

    /// <summary>The arguments in the order in which they are evaluated, each with the number of its parameter.</summary>
    public static IEnumerable<(int? Ordinal, IOperation Value)> Bound(IEnumerable<IArgumentOperation> arguments) =>
        arguments.Select(argument => (argument.Parameter?.Ordinal, argument.Value));

    /// <summary>Returns the call's value, or null if it has none.</summary>
    public Expression? Inline(
        IMethodSymbol target, IOperation? instance, IEnumerable<(int? Ordinal, IOperation Value)> arguments, IBlockOperation body, IOperation call)
    {
        (IMethodSymbol method, Frame caller, int entry) = (SourceBodies.Implementation(target), scope.Frame, scope.Now);
        Expression receiver = instance is null ? caller.This : expressions.Lower(instance);
        if (instance is not null && receiver is TupleValue && method.Parameters.Any(each => each.RefKind is RefKind.Ref or RefKind.Out))
        {
            throw UnsupportedException.At(call, $"'{method.Name}' could change its own struct through a parameter");
        }

        receiver = ReferenceEquals(receiver, caller.This) || ReferenceEquals(receiver, scope.Access.Problem)
            ? receiver
            : scope.Copy("target", receiver);
        BindAll(method, arguments, body, call);
        int oldestWritable = method.ReturnsVoid || StandsAlone(call) ? caller.OldestWritable : entry;
        scope.Frame = new Frame(caller, receiver, target.OriginalDefinition, null, oldestWritable);
        Expression? result;
        if (body.Operations is [IReturnOperation { ReturnedValue: { } value }])
        {
            result = expressions.Lower(value);
            result = result.IsConstant() ? scope.Declare(method.Name, result) : result;
        }
        else
        {
            result = method.ReturnsVoid ? null : scope.Copy(method.Name, TupleValue.Default(method.ReturnType, call, scope));
            scope.Frame = scope.Frame with { Result = result };
            new StatementLowerer(scope).LowerMethod(body);
        }

        scope.Frame = caller;
        return result;
    }

    /// <summary>All arguments are evaluated before any is bound, since one of them may call this same method.</summary>
    public void BindAll(IMethodSymbol method, IEnumerable<(int? Ordinal, IOperation Value)> arguments, IBlockOperation? body, IOperation call)
    {
        bool reachesLocals = method.MethodKind == MethodKind.LocalFunction || method.Parameters.Any(each => each.RefKind != RefKind.None);
        List<Action> bindings = [.. arguments.Select(argument =>
            Bind(method.Parameters[argument.Ordinal ?? throw UnsupportedException.At(call)], argument.Value, body, reachesLocals))];
        bindings.ForEach(bind => bind());
    }

    // Nothing in the statement is evaluated before such a call, so it may change its caller's variables.
    private static bool StandsAlone(IOperation call) => call.Parent is IExpressionStatementOperation or IVariableInitializerOperation
        or ISimpleAssignmentOperation { Target: ILocalReferenceOperation, Parent: IExpressionStatementOperation }
        or IConditionalOperation { Syntax: IfStatementSyntax };

    // Given anything else, `in` refers to a temporary or to a field, and no translated body changes either.
    private bool IsVariable(IOperation argument) => argument switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IArrayElementReferenceOperation or IImplicitIndexerReferenceOperation => true,
        IPropertyReferenceOperation { Property: var property } => property.RefKind != RefKind.None && property.IsIndexer,
        IFieldReferenceOperation { Instance: IInstanceReferenceOperation } => scope.Frame.Method?.MethodKind == MethodKind.Constructor,
        IFieldReferenceOperation { Instance: { Type.IsValueType: true } owner } => IsVariable(owner),
        _ => false,
    };

    private Action Bind(IParameterSymbol parameter, IOperation argument, IBlockOperation? body, bool reachesLocals)
    {
        if (parameter.RefKind is not (RefKind.Ref or RefKind.Out) && expressions.ArrayOf(argument, parameter.Name) is { } array)
        {
            return () => scope.Arrays[parameter] = array;
        }

        bool mayWrite = parameter.RefKind is RefKind.Ref or RefKind.Out, takesPlace = mayWrite || (parameter.RefKind != RefKind.None && IsVariable(argument));
        Expression value = takesPlace ? new AssignmentLowerer(scope).Place(argument) : expressions.Lower(argument);
        bool isReference = takesPlace && (value is Local or Element || (value is TupleValue parts && parts.Items.All(part => part is Local)));
        if (mayWrite && !isReference)
        {
            throw UnsupportedException.At(argument, "it passes memory that is neither a local nor its output by 'ref' or 'out'");
        }

        bool isSteady = value is Time or Element { Array: Arrays.State or Arrays.Increments, Index: IntegerConstant }
            || ReferenceEquals(value, scope.Access.Problem) || (value is Local && !reachesLocals);
        value = isReference || (isSteady && !IsAssigned(parameter, body)) ? value : scope.Copy(parameter.Name, value);
        return () =>
        {
            scope.Arrays.Remove(parameter);
            scope.Values[parameter] = value;
        };
    }
}
