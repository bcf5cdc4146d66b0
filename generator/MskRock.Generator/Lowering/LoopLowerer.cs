using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Lowering;

/// <summary>Translates <c>for</c>, <c>while</c>, and <c>foreach</c> over an array or a span.</summary>
internal sealed class LoopLowerer(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);
    private readonly StatementLowerer statements = new(scope);

    /// <summary>Adds a loop over 0 to <paramref name="length"/> − 1.</summary>
    public void Count(Expression length, Action<Local> body)
    {
        Local index = scope.Declare("i", new IntegerConstant(0));
        scope.Add(new While(new Binary(IrType.Boolean, "<", index, length), [.. scope.Capture(() => body(index)), Increment(index)]));
    }

    /// <summary>The type of the items of a collection that can be indexed, or null.</summary>
    public static ITypeSymbol? ItemType(IOperation collection) => Unconverted(collection).Type switch
    {
        IArrayTypeSymbol { Rank: 1 } vector => vector.ElementType,
        INamedTypeSymbol { Name: "Span" or "ReadOnlySpan" or "ImmutableArray" or "List", TypeArguments: [ITypeSymbol argument] } named
            when named.DeclaringSyntaxReferences.IsEmpty => argument,
        _ => null,
    };

    /// <summary>Adds a loop in which a lambda's parameter stands for each item of a collection.</summary>
    public void SketchEach(IOperation collection, IParameterSymbol item, Action body)
    {
        (Expression length, ITypeSymbol? type, Func<Expression, Expression> element) = Items(collection);
        Count(length, index =>
        {
            scope.Values[item] = scope.Copy(item.Name, TupleValue.Split(element(index), type, collection, scope));
            body();
        });
    }

    public void Lower(ILoopOperation loop, Jumps outer)
    {
        var jumps = new Jumps(
            outer.Returned, new Local(IrType.Boolean, scope.NewName("broke")), new Local(IrType.Boolean, scope.NewName("continued")));
        Expression? running = Jumps.None(jumps.Leaving(loop.Body).Where(flag => flag != jumps.Continued));
        Jumps.WithFlag(jumps.Broke!, scope.Capture(Translate)).ToList().ForEach(scope.Add);

        void Translate()
        {
            switch (loop)
            {
                case IForLoopOperation counted:
                    counted.Before.ToList().ForEach(each => statements.Lower(each, outer));
                    Add(() => Test(counted.Condition), () => { }, () => Advance(counted));
                    break;
                case IWhileLoopOperation { ConditionIsTop: true } repeated:
                    Add(() => Test(repeated.Condition), () => { }, () => { });
                    break;
                case IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation { Symbol: { IsRef: false } item } } each:
                    ForEach(each, (element, _) => scope.Values[item] = scope.Copy(item.Name, Item(item, element, each)));
                    break;
                case IForEachLoopOperation each when AssignmentLowerer.Elements(each.LoopControlVariable) is { } targets
                    && scope.Structs.DeconstructsToItems(ItemType(each.Collection)):
                    ForEach(each, (element, type) =>
                        new AssignmentLowerer(scope).Deconstruct(targets, () => TupleValue.Split(element, type, each, scope), each));
                    break;
                default:
                    throw UnsupportedException.At(loop, loop is IForEachLoopOperation ? "its 'foreach' takes items apart or by reference" : null);
            }
        }

        void ForEach(IForEachLoopOperation each, Action<Expression, ITypeSymbol?> bind)
        {
            (Expression length, ITypeSymbol? type, Func<Expression, Expression> element) = Items(each.Collection);
            Local index = scope.Declare("i", new IntegerConstant(0));
            Add(() => new Binary(IrType.Boolean, "<", index, length), () => bind(element(index), type), () => scope.Add(Increment(index)));
        }

        void Add(Func<Expression> test, Action begin, Action advance)
        {
            Expression condition = new BooleanConstant(true);
            EquatableArray<Statement> prelude = scope.Capture(() => condition = test());
            prelude.ToList().ForEach(scope.Add);
            Local? holds = prelude.Count == 0 ? null : scope.Declare("holds", condition);
            EquatableArray<Statement> body = scope.Capture(() =>
            {
                begin();
                Jumps.WithFlag(jumps.Continued!, scope.Capture(() => statements.Lower(loop.Body, jumps))).ToList().ForEach(scope.Add);
                advance();
                if (holds is not null)
                {
                    WhileRunning(() => scope.Add(new Assign(holds, test())));
                }
            });
            scope.Add(new While(running is null ? holds ?? condition : new Binary(IrType.Boolean, "&&", running, holds ?? condition), body));
        }

        // Stepping the loop's own counter after a break is unseen, and keeps the counter the same on all lanes.
        void Advance(IForLoopOperation counted)
        {
            bool isUnseen = counted.AtLoopBottom.All(each =>
                Stepped(each) is ILocalReferenceOperation { Local.IsRef: false } counter
                && counted.Locals.Contains(counter.Local, SymbolEqualityComparer.Default));
            WhileRunning(() => counted.AtLoopBottom.ToList().ForEach(each => statements.Lower(each, outer)), always: isUnseen);
        }

        void WhileRunning(Action action, bool always = false)
        {
            EquatableArray<Statement> guarded = scope.Capture(action);
            (running is null || always ? guarded.ToList() : [new If(running, guarded, [])]).ForEach(scope.Add);
        }
    }

    private static IOperation Unconverted(IOperation collection) =>
        collection is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand : collection;

    private static Assign Increment(Local index) => new(index, new Binary(IrType.Integer, "+", index, new IntegerConstant(1)));

    private static IOperation? Stepped(IOperation statement) => (statement as IExpressionStatementOperation)?.Operation switch
    {
        IIncrementOrDecrementOperation step => step.Target,
        ICompoundAssignmentOperation { OperatorKind: BinaryOperatorKind.Add or BinaryOperatorKind.Subtract } step
            when step.Value.ConstantValue.HasValue => step.Target,
        _ => null,
    };

    // A condition is translated twice, and the loop's body would see only the first copy of a variable that it declares.
    private Expression Test(IOperation? condition) =>
        condition is null ? new BooleanConstant(true)
        : condition.Descendants().Any(each => each is IDeclarationExpressionOperation or IDeclarationPatternOperation)
            ? throw UnsupportedException.At(condition, "a loop's condition declares a variable")
        : expressions.Lower(condition);

    private Expression Item(ILocalSymbol item, Expression element, IOperation source) =>
        TupleValue.Split(Operators.Convert(scope.Access.TypeOf(item.Type, source), element), item.Type, source, scope);

    private (Expression Length, ITypeSymbol? Type, Func<Expression, Expression> Element) Items(IOperation collection)
    {
        collection = Unconverted(collection);
        if (expressions.ArrayOf(collection) is { } array)
        {
            return (new Length(array), null, index => new Element(array, index));
        }

        ITypeSymbol item = ItemType(collection)
            ?? throw UnsupportedException.At(collection, $"its 'foreach' is over {Constructs.Name(collection.Type)}, not an array, a span or a 'List'");
        scope.Structs.Meet(item);
        (Local items, IrType type) = (scope.Declare("items", expressions.Lower(collection)), scope.Access.TypeOf(item, collection));
        string length = collection.Type!.Name == "List" ? "{0}.Count" : "{0}.Length";
        return (new Uniform(IrType.Integer, length, [items]), item, index => new Uniform(type, "{0}[{1}]", [items, index]));
    }
}
