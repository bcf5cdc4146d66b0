using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;
using MskRock.Generator.Symbols;

namespace MskRock.Generator.Lowering;

/// <summary>Translates calls: the <c>Math</c> functions by name, and the user's own methods by inlining them.</summary>
internal sealed class CallLowerer(Scope scope)
{
    private readonly ExpressionLowerer expressions = new(scope);

    public static bool IsMath(IMethodSymbol method) =>
        method is { IsStatic: true, ContainingNamespace: { Name: "System", ContainingNamespace.IsGlobalNamespace: true } }
        && method.ContainingType.Name is "Math" or "MathF" or "Double" or "Single" or "Int32"
        && !method.Locations.Any(location => location.IsInSource);

    /// <summary>Translates a method whose span parameters become <paramref name="arrays"/>. What it returns is its first output.</summary>
    public EquatableArray<Statement> LowerTerm(IMethodSymbol method, IReadOnlyList<string> arrays)
    {
        IBlockOperation body = BodyOf(method, null, scope.Access.Host.IsSealed);
        IReadOnlyList<IParameterSymbol> parameters = SourceBodies.Implementation(method).Parameters;
        int first = parameters.Count - arrays.Count;
        EquatableArray<Statement> statements = scope.Capture(() =>
        {
            if (first > 0)
            {
                scope.Values[parameters[0]] = Inliner.IsAssigned(parameters[0], body) ? scope.Declare("time", new Time()) : new Time();
            }

            for (int i = 0; i < arrays.Count; i++)
            {
                scope.Arrays[parameters[first + i]] = arrays[i];
            }

            scope.Frame = scope.Frame with { Method = method.OriginalDefinition };
            if (method.ReturnsVoid)
            {
                new StatementLowerer(scope).LowerMethod(body);
            }
            else
            {
                scope.Add(new Store(Arrays.Output, new IntegerConstant(0), Result(body)));
            }
        });
        return scope.IsSketch || Scoping.IsSound(statements, [Arrays.State, Arrays.Output, .. arrays])
            ? statements
            : throw new UnsupportedException(null, statements.Nodes().OfType<TupleValue>().Any()
                ? "it uses a tuple or a struct as a whole, other than by passing it to a method of this project"
                : "it uses a variable outside the branch that declares it");
    }

    /// <summary>Returns the call's value, or null if it has none.</summary>
    public Expression? Lower(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (IsMath(method)
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None && SymbolFacts.IsPrimitive(parameter.Type))
            && SymbolFacts.IsPrimitive(call.Type))
        {
            return Math(call, [.. Ordered(call.Arguments).Select(expressions.Lower)]);
        }

        if (method is { Name: "GetLength", ContainingType.SpecialType: SpecialType.System_Array })
        {
            return new Uniform(
                IrType.Integer, "{0}.GetLength({1})", [expressions.Lower(call.Instance!), expressions.Lower(call.Arguments[0].Value)]);
        }

        if (method is { Name: "Clear" or "Fill", ContainingType.Name: "Span" } && expressions.ArrayOf(call.Instance) is { } array)
        {
            Local value = scope.Declare("fill", call.Arguments.IsEmpty ? RealConstant.Of(0) : expressions.Lower(call.Arguments[0].Value));
            new LoopLowerer(scope).Count(new Length(array), index => scope.Assign(new Element(array, index), value, call));
            return null;
        }

        if (method is { Name: "CopyTo", ContainingType.Name: "Span" or "ReadOnlySpan" or "MemoryExtensions", DeclaringSyntaxReferences.IsEmpty: true }
            && Operands(call).ToList() is [var source, var target] && expressions.ArrayOf(target) is { } destination)
        {
            CopyTo(source, destination, call);
            return null;
        }

        scope.Structs.Meet(method.ContainingType);
        if (scope.Structs.IsComplex(method.ContainingType))
        {
            return new ComplexLowerer(scope).Lower(method, Operands(call), call);
        }

        if (method.Name is "AsSpan" or "Slice" && method.ContainingNamespace is { Name: "System" } && scope.Bodies.Of(method) is null
            && call.Arguments.Skip(method.IsStatic ? 1 : 0).All(argument => argument.Value.Type?.SpecialType == SpecialType.System_Int32))
        {
            EquatableArray<Expression> parts = [.. Operands(call).Select(expressions.Lower)];
            string format = method.IsStatic
                ? $"global::System.MemoryExtensions.AsSpan({MemberAccess.Placeholders(0, parts.Count)})"
                : $"{{0}}.Slice({MemberAccess.Placeholders(1, parts.Count - 1)})";
            return new Uniform(scope.Access.TypeOf(call.Type, call), format, parts);
        }

        IMethodSymbol? exact = call.IsVirtual ? Override(call) : method;
        return Inline(exact ?? method, call.Instance, Inliner.Bound(call.Arguments), call, exact is not null);
    }

    /// <summary>An operator or a conversion that a type defines.</summary>
    public Expression Operator(IMethodSymbol method, IOperation source, params IOperation[] operands)
    {
        // The types differ for an operator that is lifted to nullable values.
        scope.Structs.Meet(method.ContainingType);
        bool fits = method.IsStatic && SymbolEqualityComparer.Default.Equals(method.ReturnType, source.Type)
            && method.Parameters.Select(each => (ISymbol?)each.Type).SequenceEqual(operands.Select(each => each.Type), SymbolEqualityComparer.Default);
        return fits && scope.Structs.IsComplex(method.ContainingType) ? new ComplexLowerer(scope).Lower(method, operands, source)
            : fits && scope.Bodies.Of(method) is not null ? Inline(method, null, operands.Select((each, i) => ((int?)i, each)), source)!
            : throw UnsupportedException.At(source);
    }

    /// <summary>Pastes one of the user's methods, and returns its value if it has one.</summary>
    public Expression? Inline(
        IMethodSymbol method, IOperation? instance, IEnumerable<(int? Ordinal, IOperation Value)> arguments, IOperation call, bool isExact = true) =>
        new Inliner(scope).Inline(method, instance, arguments, BodyOf(method, call, isExact), call);

    /// <summary>The body of a method that can be pasted. It <paramref name="isExact"/> if no override can run in its place.</summary>
    public IBlockOperation BodyOf(IMethodSymbol method, IOperation? call, bool isExact = true)
    {
        string? obstacle = ObstacleTo(method, call, isExact);
        for (Frame? frame = scope.Frame; frame is not null; frame = frame.Caller)
        {
            bool isRecursive = SymbolEqualityComparer.Default.Equals(frame.Method, method.OriginalDefinition);
            obstacle ??= isRecursive ? $"'{method.Name}' is recursive" : null;
        }

        return (obstacle is null ? scope.Bodies.Of(method) : null)
            ?? throw new UnsupportedException(call?.Syntax.GetLocation(), obstacle ?? $"'{method.Name}' has no body in this project");
    }

    public static IEnumerable<IOperation> Ordered(IEnumerable<IArgumentOperation> arguments) =>
        arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value);

    private static IEnumerable<IOperation> Operands(IInvocationOperation call) =>
        new[] { call.Instance }.OfType<IOperation>().Concat(Ordered(call.Arguments));

    private Expression Result(IBlockOperation body)
    {
        if (body.Operations is [IReturnOperation { ReturnedValue: { } value }])
        {
            return expressions.Lower(value);
        }

        Local result = scope.Declare("level", RealConstant.Of(0));
        scope.Frame = scope.Frame with { Result = result };
        new StatementLowerer(scope).LowerMethod(body);
        return result;
    }

    private Expression Math(IInvocationOperation call, EquatableArray<Expression> arguments)
    {
        IrType type = scope.Access.TypeOf(call.Type, call);
        string name = call.TargetMethod.Name == "IEEERemainder" ? "Ieee754Remainder" : call.TargetMethod.Name;
        if (name == "Clamp" && arguments is [Expression unclamped, RealConstant low, RealConstant high] && low.Value <= high.Value)
        {
            Expression value = unclamped is Local ? unclamped : scope.Declare("unclamped", unclamped);
            var capped = new Conditional(new Binary(IrType.Boolean, ">", value, high), high, value);
            return new Conditional(new Binary(IrType.Boolean, "<", value, low), low, capped);
        }

        if (arguments.All(argument => argument.Type == IrType.Real) && MathFunctions.Find(name, arguments.Count) is not null)
        {
            return new Call(type, name, arguments);
        }

        if (type == IrType.Integer && name is "Min" or "Max" && arguments is [Expression left, Expression right]
            && left.Nodes().Concat(right.Nodes()).Count() < 32)
        {
            return new Conditional(new Binary(IrType.Boolean, name == "Min" ? "<" : ">", left, right), left, right);
        }

        string function = $"global::System.{call.TargetMethod.ContainingType.Name}.{call.TargetMethod.Name}";
        return new Uniform(type, $"{function}({MemberAccess.Placeholders(0, arguments.Count)})", arguments);
    }

    // As in C#, a destination that is too short is refused before anything is copied.
    private void CopyTo(IOperation source, string destination, IInvocationOperation call)
    {
        string? array = expressions.ArrayOf(source);
        if (array is not null && scope.WholeOf(array) == scope.WholeOf(destination))
        {
            throw UnsupportedException.At(call, "it copies within one span, where the parts may overlap");
        }

        Local? shared = array is null ? scope.Declare("source", new Conversion(new IrType("global::System.ReadOnlySpan<double>"), expressions.Lower(source))) : null;
        Expression length = array is null ? new Uniform(IrType.Integer, "{0}.Length", [shared!]) : new Length(array);
        const string Refusal = "global::System.ArgumentException";
        var exception = new Uniform(new IrType(Refusal), $"new {Refusal}(\"Destination is too short.\", \"destination\")", []);
        scope.Add(new If(new Binary(IrType.Boolean, ">", length, new Length(destination)), [new Throw(scope.Located(exception, call))], []));
        new LoopLowerer(scope).Count(length, index => scope.Assign(
            new Element(destination, index), array is null ? new Uniform(IrType.Real, "{0}[{1}]", [shared!, index]) : new Element(array, index), call));
    }

    // The override that a virtual call reaches, if the type of its receiver leaves no choice.
    private IMethodSymbol? Override(IInvocationOperation call)
    {
        ITypeSymbol? type = IsOnProblem(call) ? scope.Access.Host : call.Instance?.Type;
        IMethodSymbol? found = SymbolFacts.AllMembers(type as INamedTypeSymbol).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        return found is not null && (type!.IsSealed || !SymbolFacts.MayBeOverridden(found)) ? found : null;

        bool Overrides(IMethodSymbol? method) =>
            method is not null && (SymbolEqualityComparer.Default.Equals(method, call.TargetMethod) || Overrides(method.OverriddenMethod));
    }

    private bool IsOnProblem(IOperation? call) => call is null
        || (call is IInvocationOperation { Instance: IInstanceReferenceOperation } && ReferenceEquals(scope.Frame.This, scope.Access.Problem));

    private string? ObstacleTo(IMethodSymbol method, IOperation? call, bool isExact)
    {
        string name = $"'{method.Name}'", owner = Constructs.Name(method.ContainingType);
        return method.MethodKind == MethodKind.DelegateInvoke ? "it calls a delegate"
            : method.ContainingNamespace.ToDisplayString() == "System.Linq" ? "it uses LINQ"
            : method.ContainingType.TypeKind == TypeKind.Interface && method.IsAbstract ? $"it calls {name} through the interface {owner}"
            : method.DeclaringSyntaxReferences.IsEmpty ? $"the source of {name}, in {owner}, is not in this project"
            : SymbolFacts.MayBeOverridden(method) && !isExact && !scope.IsSketch
                ? IsOnProblem(call) && !scope.Access.Host.IsAbstract ? $"a subclass may override {name}; seal '{scope.Access.Host.Name}'"
                    : $"which {name} runs depends on the subclass of {owner}"
            : method.IsGenericMethod ? $"{name} is generic"
            : !method.ContainingType.IsDefinition ? $"{name} belongs to the generic type {owner}"
            : method.RefKind != RefKind.None ? $"{name} returns a reference"
            : method.IsConditional ? $"{name} is marked [Conditional]"
            : method.IsAsync || method.IsVararg ? $"{name} is not an ordinary method"
            : null;
    }
}
