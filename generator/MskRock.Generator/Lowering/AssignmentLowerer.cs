using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Lowering;

/// <summary>Translates declarations and assignments.</summary>
internal sealed class AssignmentLowerer(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);

    public void Declare(IVariableDeclaratorOperation declarator)
    {
        (ILocalSymbol local, IOperation? initial) = (declarator.Symbol, declarator.GetVariableInitializer()?.Value);
        scope.Arrays.Remove(local);
        if (local.IsRef)
        {
            scope.Values[local] = initial is not null && Place(initial) is (Local or Element) and Expression place
                ? place
                : throw UnsupportedException.At(declarator, "it declares a reference to a field");
        }
        else if ((expressions.ArrayOf(initial, local.Name) ?? new ArrayLowerer(scope).Create(local, initial)) is { } array)
        {
            scope.Arrays[local] = array;
        }
        else if (!local.IsConst)
        {
            scope.Values[local] =
                scope.Copy(local.Name, initial is null ? TupleValue.Default(local.Type, declarator, scope) : expressions.Lower(initial));
        }
    }

    public void Lower(IOperation operation)
    {
        switch (operation)
        {
            case ISimpleAssignmentOperation { Target: IDiscardOperation } discard:
                scope.Copy("unused", expressions.Lower(discard.Value));
                break;
            case ISimpleAssignmentOperation { IsRef: false } assignment:
                scope.Assign(Target(assignment.Target), expressions.Lower(assignment.Value), operation);
                break;
            case ICompoundAssignmentOperation { OperatorMethod: null, InConversion.IsIdentity: true, OutConversion.IsIdentity: true } compound:
                Update(compound, compound.Target, Operators.Symbol(compound.OperatorKind, compound), _ => expressions.Lower(compound.Value));
                break;
            case ICompoundAssignmentOperation { OperatorMethod: { } method, InConversion.IsIdentity: true, OutConversion.IsIdentity: true } compound:
                scope.Assign(Target(compound.Target), new CallLowerer(scope).Operator(method, compound, compound.Target, compound.Value), operation);
                break;
            case IIncrementOrDecrementOperation { OperatorMethod: null } step:
                Update(step, step.Target, step.Kind == OperationKind.Increment ? "+" : "-", type =>
                    Operators.Convert(type, new IntegerConstant(1)));
                break;
            case IDeconstructionAssignmentOperation deconstruction
                when Elements(deconstruction.Target) is { } targets && scope.Structs.DeconstructsToItems(deconstruction.Value.Type):
                Deconstruct(targets, () => expressions.Lower(deconstruction.Value), operation);
                break;
            default:
                throw UnsupportedException.At(operation);
        }
    }

    /// <summary>A variable or an element whose index is evaluated now, for use later. It declares <c>out var</c> locals.</summary>
    public Expression Place(IOperation operation) => operation switch
    {
        IDeclarationExpressionOperation declaration => Place(declaration.Expression),
        IDiscardOperation => scope.Declare("unused", Operators.Default(scope.Access.TypeOf(operation.Type, operation))),
        ILocalReferenceOperation { IsDeclaration: true } local =>
            scope.Values[local.Local] = scope.Copy(local.Local.Name, TupleValue.Default(local.Type, local, scope)),
        _ => Target(operation) switch
        {
            Element { Index: not IntegerConstant } element => new Element(element.Array, scope.Declare("index", element.Index)),
            Expression other => other,
        },
    };

    public static IReadOnlyList<IOperation>? Elements(IOperation operation) => operation switch
    {
        IDeclarationExpressionOperation declaration => Elements(declaration.Expression),
        ITupleOperation tuple => tuple.Elements,
        _ => null,
    };

    // A struct's methods get a copy of it here, so only its constructor may change it.
    private Expression Target(IOperation target) => target switch
    {
        IPropertyReferenceOperation { Property: var property } when scope.Structs.IsSplit(property.ContainingType)
            && scope.Structs.PositionOf(property) is null => throw UnsupportedException.At(target, $"it sets '{property.Name}', which has code of its own"),
        IMemberReferenceOperation { Instance: IInstanceReferenceOperation } when scope.Frame.Method?.MethodKind == MethodKind.Constructor =>
            expressions.Lower(target),
        IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } member => throw UnsupportedException.At(
            target, target.Parent is IArgumentOperation or IVariableInitializerOperation
                ? $"it takes a reference to '{member.Member.Name}', through which that could change"
                : $"it changes '{member.Member.Name}', which is not a local"),
        IInstanceReferenceOperation => throw UnsupportedException.At(target, "a struct's method may change the struct"),
        _ => expressions.Lower(target),
    };

    private void Update(IOperation source, IOperation targetOperation, string symbol, Func<IrType, Expression> operand)
    {
        Operators.CheckOverflowContext(source);
        Expression target = Target(targetOperation);
        if (target.Type.Name is not ("double" or "int" or "long" or "float" or "bool"))
        {
            throw UnsupportedException.At(source);
        }

        scope.Assign(target, Operators.Folded(new Binary(target.Type, symbol, target, operand(target.Type)), source), source);
    }

    public void Deconstruct(IReadOnlyList<IOperation> targets, Func<Expression> whole, IOperation source)
    {
        List<Expression?> places = [.. targets.Select(target => Declared(target) is null ? Place(target) : null)];
        TupleValue values = whole() is TupleValue tuple && tuple.Items.Count == targets.Count
            ? tuple
            : throw UnsupportedException.At(source, "it takes apart something other than a flat tuple of numbers");
        values = places.Any(place => place is not null) ? (TupleValue)scope.Copy("item", values) : values;
        for (int i = 0; i < targets.Count; i++)
        {
            Expression value = Operators.Convert(scope.Access.TypeOf(targets[i].Type, source), values.Items[i]);
            if (Declared(targets[i]) is { } local)
            {
                scope.Values[local] = scope.Declare(local.Name, value);
            }
            else
            {
                scope.Assign(places[i]!, value, source);
            }
        }

        static ILocalSymbol? Declared(IOperation target) =>
            ((target as IDeclarationExpressionOperation)?.Expression ?? target) is ILocalReferenceOperation { IsDeclaration: true } use
                ? use.Local : null;
    }
}
