using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>Translates the expressions on the allow-list. Inlined calls add their statements to the scope first.</summary>
internal sealed class ExpressionLowerer(Scope scope)
{
    public Expression Lower(IOperation operation) => scope.OrGap(operation, new Jumps(), () =>
    {
        scope.Structs.Meet(operation.Type);
        return scope.Located(TupleValue.Split(scope.Visit(operation, Translate), operation.Type, operation, scope), operation);
    })!;

    /// <summary>The array that an operation names: one of the term's spans, a local array, or a slice of these.</summary>
    public string? ArrayOf(IOperation? operation, string name = "slice") => new ArrayLowerer(scope).Find(operation, name);

    /// <summary>A choice between two values, of which only the chosen one is evaluated.</summary>
    public Expression Choose(Expression condition, Func<Expression> whenTrue, Func<Expression> whenFalse)
    {
        Expression first = condition, second = condition;
        EquatableArray<Statement> before = scope.Capture(() => first = whenTrue()), otherwise = scope.Capture(() => second = whenFalse());
        if (before.Count + otherwise.Count == 0 && first is not TupleValue)
        {
            return new Conditional(condition, first, second);
        }

        Expression result = scope.Copy("choice", TupleValue.DefaultLike(first));
        scope.Add(new If(
            condition, [.. before, .. TupleValue.Assignments(result, first)], [.. otherwise, .. TupleValue.Assignments(result, second)]));
        return result;
    }

    /// <summary>The operator &amp;&amp; or ||.</summary>
    public Expression ShortCircuit(Expression left, string symbol, Func<Expression> right)
    {
        Expression decided = new BooleanConstant(symbol == "||");
        Expression result = symbol == "&&" ? Choose(left, right, () => decided) : Choose(left, () => decided, right);
        return result is Conditional choice ? new Binary(IrType.Boolean, symbol, left, symbol == "&&" ? choice.WhenTrue : choice.WhenFalse)
            : result;
    }

    public void Throw(IThrowOperation failure)
    {
        IOperation? thrown = failure.Exception is IConversionOperation { OperatorMethod: null } conversion ? conversion.Operand
            : failure.Exception;
        Expression? exception = thrown is IObjectCreationOperation creation ? scope.Access.Create(creation, Lower) : null;
        scope.Add(new Throw(scope.Located(exception ?? throw UnsupportedException.At(failure, "it throws"), failure)));
    }

    private Expression Translate(IOperation operation) => operation switch
    {
        { ConstantValue: { HasValue: true } constant } when operation.Type is not null =>
            Operators.Constant(constant.Value, TypeOf(operation), operation),
        ILocalReferenceOperation local => Bound(local.Local, operation),
        IParameterReferenceOperation { Parameter.ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } constructor } captured
            when !SymbolEqualityComparer.Default.Equals(constructor, scope.Frame.Method) =>
            scope.Access.ReadCaptured(captured, scope.Frame.This),
        IParameterReferenceOperation parameter => Bound(parameter.Parameter, operation),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => scope.Frame.This,
        IFieldReferenceOperation { Field.IsVolatile: false } field => Field(field),
        ITupleOperation tuple when scope.Structs.ItemTypes(tuple.Type) is { } types =>
            new TupleValue([.. tuple.Elements.Select((item, i) => Operators.Convert(scope.Access.TypeOf(types[i], item), Lower(item)))]),
        IDefaultValueOperation when scope.Structs.ItemTypes(operation.Type) is not null => TupleValue.Default(operation.Type, operation, scope),
        IObjectCreationOperation creation when scope.Structs.IsSplit(creation.Type) => new StructLowerer(scope).Create(creation),
        IPropertyReferenceOperation property when scope.Structs.IsSplit(property.Instance?.Type) => new StructLowerer(scope).Read(property),
        IPropertyReferenceOperation property => Property(property),
        IArrayElementReferenceOperation { Indices: [{ Type.SpecialType: SpecialType.System_Int32 } index] } element
            when ArrayOf(element.ArrayReference) is { } array =>
            new Element(array, Lower(index)),
        IArrayElementReferenceOperation { Indices: [IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } back] } element =>
            FromEnd(element, element.ArrayReference, back),
        IArrayElementReferenceOperation element => new Uniform(
            TypeOf(element), "{0}" + MemberAccess.Subscript(1, element.Indices.Length),
                [Lower(element.ArrayReference), .. element.Indices.Select(Lower)]),
        IImplicitIndexerReferenceOperation { Argument: IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } back } element =>
            FromEnd(element, element.Instance, back),
        IConversionOperation conversion => Convert(conversion),
        IUnaryOperation { OperatorMethod: null } unary when SymbolFacts.IsPrimitive(unary.Type) => Unary(unary),
        IBinaryOperation { OperatorMethod: null } binary => Binary(binary),
        IUnaryOperation { OperatorMethod: { } method } unary => new CallLowerer(scope).Operator(method, unary, unary.Operand),
        IBinaryOperation { OperatorMethod: { } method, OperatorKind: not (BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr) } binary =>
            new CallLowerer(scope).Operator(method, binary, binary.LeftOperand, binary.RightOperand),
        IIsPatternOperation test => new PatternLowerer(scope).Lower(test),
        ISwitchExpressionOperation choice => new PatternLowerer(scope).Lower(choice),
        IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice =>
            Choose(Lower(choice.Condition), () => Lower(choice.WhenTrue), () => Lower(otherwise)),
        IInvocationOperation call => new CallLowerer(scope).Lower(call) ?? throw UnsupportedException.At(call),
        IAssignmentOperation or IIncrementOrDecrementOperation => throw UnsupportedException.At(operation, "it assigns inside an expression"),
        _ => throw UnsupportedException.At(operation),
    };

    private Expression Field(IFieldReferenceOperation field)
    {
        Expression? receiver = field.Instance is null ? null : Lower(field.Instance);
        return receiver is not TupleValue tuple ? scope.Access.Read(field, receiver, [])
            : scope.Structs.PositionOf(field.Field) is int position ? tuple[position]
            : tuple.Item(field);
    }

    private Expression FromEnd(IOperation element, IOperation collection, IUnaryOperation back) => ArrayOf(collection) is { } array
        ? new Element(array, new Binary(IrType.Integer, "-", new Length(array), Lower(back.Operand)))
        : new Uniform(TypeOf(element), "{0}[^({1})]", [Lower(collection), Lower(back.Operand)]);

    private IrType TypeOf(IOperation operation) => scope.Access.TypeOf(operation.Type, operation);

    private Expression Bound(ISymbol symbol, IOperation source) =>
        scope.Values.TryGetValue(symbol, out Expression? value) && !scope.Arrays.ContainsKey(symbol)
        ? value
        : throw UnsupportedException.At(source, $"'{symbol.Name}' is used as a whole, other than by passing it to a method of this project");

    private Expression Property(IPropertyReferenceOperation reference)
    {
        if (ArrayOf(reference.Instance) is { } array)
        {
            return reference.Property.IsIndexer ? new Element(array, Lower(reference.Arguments[0].Value))
                : reference.Property.Name == "Length" ? new Length(array)
                : throw UnsupportedException.At(reference);
        }

        if (scope.Bodies.ConstantOf(reference.Property) is { } constant && reference.Instance is null or IInstanceReferenceOperation
            && !reference.Property.IsIndexer)
        {
            return Operators.Constant(constant, TypeOf(reference), reference);
        }

        // A getter is called as it is, but perhaps less often than before, so it must not count its calls or read a clock.
        if (!scope.Getters.IsSteady(reference.Property))
        {
            throw UnsupportedException.At(reference, $"reading '{reference.Property.Name}' may have side effects");
        }

        return scope.Access.Read(
            reference,
            reference.Instance is null ? null : Lower(reference.Instance),
            [.. reference.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => Lower(argument.Value))]);
    }

    private Expression Convert(IConversionOperation conversion)
    {
        if (conversion.Operand is IThrowOperation failure)
        {
            Throw(failure);
            return TupleValue.Default(conversion.Type, conversion, scope);
        }

        if (conversion.OperatorMethod is { } method && (scope.Bodies.Of(method) is not null || scope.Structs.IsComplex(method.ContainingType)))
        {
            return new CallLowerer(scope).Operator(method, conversion, conversion.Operand);
        }

        if (scope.Structs.ItemTypes(conversion.Type) is { } types && conversion.OperatorMethod is null && conversion.Conversion.IsImplicit
            && (!conversion.Type!.IsTupleType || scope.Structs.DeconstructsToItems(conversion.Operand.Type)))
        {
            return (Lower(conversion.Operand) as TupleValue ?? throw UnsupportedException.At(conversion))
                .Map((item, i) => Operators.Convert(scope.Access.TypeOf(types[i], conversion), item));
        }

        bool numeric = SymbolFacts.IsPrimitive(conversion.Type) && SymbolFacts.IsPrimitive(conversion.Operand.Type);
        bool toSpan = conversion.Type is { Name: "Span" or "ReadOnlySpan", ContainingNamespace.Name: "System" }
            && conversion.OperatorMethod?.ContainingNamespace.Name is null or "System";
        bool toBase = conversion.Conversion.IsImplicit
            && (conversion.Conversion.IsReference || conversion.Type?.SpecialType == SpecialType.System_Object);
        if (!conversion.Conversion.Exists || !(numeric || toSpan || toBase || conversion.Conversion.IsIdentity))
        {
            scope.Structs.Meet(conversion.Operand.Type);
            throw UnsupportedException.At(conversion);
        }

        Expression operand = Lower(conversion.Operand);
        if (!conversion.Conversion.IsImplicit)
        {
            Operators.CheckOverflowContext(conversion);

            // The compiler would check the range of what a constant property has left.
            operand = operand.IsConstant() && TypeOf(conversion) != IrType.Real ? scope.Declare("value", operand) : operand;
        }

        return Operators.Convert(TypeOf(conversion), operand);
    }

    private Expression Unary(IUnaryOperation unary)
    {
        Operators.CheckOverflowContext(unary);
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => Lower(unary.Operand),
            UnaryOperatorKind.Minus => Operators.Folded(new Unary("-", Lower(unary.Operand)), unary),
            UnaryOperatorKind.Not => new Unary("!", Lower(unary.Operand)),
            UnaryOperatorKind.BitwiseNegation => new Unary("~", Lower(unary.Operand)),
            _ => throw UnsupportedException.At(unary),
        };
    }

    private Expression Binary(IBinaryOperation binary)
    {
        string symbol = Operators.Symbol(binary.OperatorKind, binary);
        if (symbol is "==" or "!=" && binary.RightOperand.ConstantValue is { HasValue: true, Value: null }
            && binary.LeftOperand.Type is { IsReferenceType: true })
        {
            return new Uniform(IrType.Boolean, symbol == "==" ? "({0} is null)" : "({0} is not null)", [Lower(binary.LeftOperand)]);
        }

        bool comparesText = symbol is "==" or "!=" && binary.LeftOperand.Type?.SpecialType == SpecialType.System_String;
        if (!comparesText && !(SymbolFacts.IsPrimitive(binary.LeftOperand.Type) && SymbolFacts.IsPrimitive(binary.RightOperand.Type)))
        {
            throw UnsupportedException.At(binary);
        }

        Operators.CheckOverflowContext(binary);
        Expression left = Lower(binary.LeftOperand);
        return symbol is "&&" or "||"
            ? ShortCircuit(left, symbol, () => Lower(binary.RightOperand))
            : Operators.Folded(new Binary(TypeOf(binary), symbol, left, Lower(binary.RightOperand)), binary);
    }
}
