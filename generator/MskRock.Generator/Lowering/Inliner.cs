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

    public static bool IsAssigned(IParameterSymbol parameter, IOperation body) => body.Descendants().OfType<IParameterReferenceOperation>()
        .Where(use => SymbolEqualityComparer.Default.Equals(use.Parameter, parameter))
        .Any(use => use.Syntax.Parent is RefExpressionSyntax || use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use,
            IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
            var parent => parent is IIncrementOrDecrementOperation or ITupleOperation,
        });

    /// <summary>Returns the call's value, or null if it has none.</summary>
    public Expression? Inline(IInvocationOperation call, IBlockOperation body)
    {
        (IMethodSymbol method, Frame caller, int entry) = (SourceBodies.Implementation(call.TargetMethod), scope.Frame, scope.Now);
        Expression receiver = call.Instance is null ? caller.This : expressions.Lower(call.Instance);
        receiver = ReferenceEquals(receiver, caller.This) || ReferenceEquals(receiver, scope.Access.Problem)
            ? receiver
            : scope.Declare("target", receiver);

        // All arguments are evaluated before any is bound, since one of them may call this same method.
        bool reachesLocals = method.MethodKind == MethodKind.LocalFunction || method.Parameters.Any(each => each.RefKind != RefKind.None);
        List<Action> bindings = [.. call.Arguments.Select(argument =>
            Bind(method.Parameters[argument.Parameter?.Ordinal ?? throw UnsupportedException.At(call)], argument.Value, body, reachesLocals))];
        bindings.ForEach(bind => bind());
        int oldestWritable = method.ReturnsVoid || StandsAlone(call) ? caller.OldestWritable : entry;
        scope.Frame = new Frame(caller, receiver, call.TargetMethod.OriginalDefinition, null, oldestWritable);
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

    // Nothing in the statement is evaluated before such a call, so it may change its caller's variables.
    private static bool StandsAlone(IInvocationOperation call) => call.Parent is IExpressionStatementOperation or IVariableInitializerOperation
        or ISimpleAssignmentOperation { Target: ILocalReferenceOperation, Parent: IExpressionStatementOperation }
        or IConditionalOperation { Syntax: IfStatementSyntax };

    private Action Bind(IParameterSymbol parameter, IOperation argument, IBlockOperation body, bool reachesLocals)
    {
        if (parameter.RefKind is RefKind.None or RefKind.In && expressions.ArrayOf(argument, parameter.Name) is { } array)
        {
            return () => scope.Arrays[parameter] = array;
        }

        Expression value = parameter.RefKind == RefKind.None ? expressions.Lower(argument) : new AssignmentLowerer(scope).Place(argument);
        bool isReference = parameter.RefKind != RefKind.None && value is Local or Element;
        if (parameter.RefKind is RefKind.Ref or RefKind.Out && !isReference)
        {
            throw UnsupportedException.At(argument, "it passes a field or a tuple by reference");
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
