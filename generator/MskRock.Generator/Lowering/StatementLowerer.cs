using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>Translates the statements on the allow-list into structured code.</summary>
internal sealed class StatementLowerer(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);

    public void LowerMethod(IBlockOperation body)
    {
        var returned = new Local(IrType.Boolean, scope.NewName("returned"));
        Jumps.WithFlag(returned, scope.Capture(() => Lower(body, new Jumps(returned)))).ToList().ForEach(scope.Add);
    }

    public void Lower(IOperation? operation, Jumps jumps)
    {
        if (operation is not null)
        {
            scope.OrGap(operation, jumps, () => scope.Visit(operation, each => Translate(each, jumps)));
        }
    }

    private Expression? Translate(IOperation operation, Jumps jumps)
    {
        switch (operation)
        {
            case IBlockOperation block:
                Sequence(block.Operations, 0, jumps);
                break;
            case IVariableDeclarationGroupOperation group:
                group.Declarations.SelectMany(declaration => declaration.Declarators).ToList().ForEach(new AssignmentLowerer(scope).Declare);
                break;
            case IExpressionStatementOperation { Operation: IInvocationOperation call }:
                if (new CallLowerer(scope).Lower(call) is { } ignored)
                {
                    scope.Copy("unused", ignored);
                }

                break;
            case IExpressionStatementOperation { Operation: IThrowOperation failure }:
                expressions.Throw(failure);
                break;
            case IThrowOperation failure:
                expressions.Throw(failure);
                break;
            case ISwitchOperation choice:
                new PatternLowerer(scope).Lower(choice, jumps);
                break;
            case IExpressionStatementOperation statement:
                new AssignmentLowerer(scope).Lower(statement.Operation);
                break;
            case IConditionalOperation branch:
                Branch(branch, jumps, () => Lower(branch.WhenFalse, jumps));
                break;
            case ILoopOperation loop:
                new LoopLowerer(scope).Lower(loop, jumps);
                break;
            case IReturnOperation { Kind: OperationKind.Return } exit:
                if (exit.ReturnedValue is { } value)
                {
                    scope.Assign(scope.Frame.Result ?? throw UnsupportedException.At(exit), expressions.Lower(value), exit);
                }

                scope.Add(new Assign(jumps.Returned ?? throw UnsupportedException.At(exit), new BooleanConstant(true)));
                break;
            case IBranchOperation { BranchKind: not BranchKind.GoTo } when jumps.Leaving(operation).First() is { } flag:
                scope.Add(new Assign(flag, new BooleanConstant(true)));
                break;
            case not (IEmptyOperation or ILocalFunctionOperation):
                throw UnsupportedException.At(operation);
        }

        return null;
    }

    private void Branch(IConditionalOperation branch, Jumps jumps, Action otherwise) =>
        scope.Add(new If(expressions.Lower(branch.Condition), scope.Capture(() => Lower(branch.WhenTrue, jumps)), scope.Capture(otherwise)));

    public void Sequence(IReadOnlyList<IOperation> operations, int start, Jumps jumps)
    {
        for (int i = start; i < operations.Count; i++)
        {
            IOperation operation = operations[i];
            int next = i + 1;

            // After `if (…) return;` the rest is simply the else branch.
            if (operation is IConditionalOperation { WhenFalse: null } guard && Jumps.Always(guard.WhenTrue))
            {
                Branch(guard, jumps, Rest);
                return;
            }

            Lower(operation, jumps);
            if (Jumps.Always(operation))
            {
                return;
            }

            if (next < operations.Count && Jumps.None(jumps.Leaving(operation)) is { } stayed)
            {
                scope.Add(new If(stayed, scope.Capture(Rest), []));
                return;
            }

            void Rest() => scope.Visit(operation, _ =>
            {
                Sequence(operations, next, jumps);
                return true;
            });
        }
    }
}
