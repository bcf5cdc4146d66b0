using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>
/// Stands in for a construct that is not translated, in a body that is read only for its breakpoints. Its parts are still translated,
/// and its value counts as unknown. Such a sketch does not mean what the C# means, and is never run.
/// </summary>
internal sealed class Sketching(Scope scope)
{
    public Expression Around(IOperation operation, Jumps jumps) => scope.Visit(operation, _ =>
    {
        if (operation is IInvocationOperation call && Query(call) is var (collection, lambda))
        {
            new LoopLowerer(scope).SketchEach(collection, lambda.Symbol.Parameters[0], () => Parts(lambda.Body, jumps));
        }
        else
        {
            Parts(operation, jumps);
        }

        var unknown = new Element(Arrays.State, new IntegerConstant(0));
        return new Conversion(new IrType(operation.Type?.ToDisplayString() ?? "object"), unknown);
    });

    // A call such as doses.Any(dose => t > dose), which runs its lambda for each item.
    private static (IOperation Collection, IAnonymousFunctionOperation Lambda)? Query(IInvocationOperation call) =>
        call.Arguments.Select(argument => argument.Value).Prepend(call.Instance).OfType<IOperation>().ToList()
            is [var collection, IDelegateCreationOperation { Target: IAnonymousFunctionOperation { Symbol.Parameters.Length: 1 } lambda }]
            && LoopLowerer.ItemType(collection) is not null
            ? (collection, lambda)
            : null;

    private void Parts(IOperation operation, Jumps jumps)
    {
        foreach (IOperation part in operation.ChildOperations)
        {
            if (part is IReturnOperation or IAnonymousFunctionOperation
                || (part is IBlockOperation && operation is IAnonymousFunctionOperation))
            {
                Parts(part, jumps);
            }
            else if (part.Type is null or { SpecialType: SpecialType.System_Void })
            {
                new StatementLowerer(scope).Lower(part, jumps);
            }
            else
            {
                scope.Copy("unused", new ExpressionLowerer(scope).Lower(part));
            }
        }
    }
}
