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
        IBlockOperation body = BodyOf(method, null);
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
            : throw new UnsupportedException(null, "it uses a variable outside the branch that declares it, or a tuple as a whole");
    }

    /// <summary>Returns the call's value, or null if it has none.</summary>
    public Expression? Lower(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (IsMath(method)
            && method.Parameters.All(parameter => parameter.RefKind == RefKind.None && SymbolFacts.IsPrimitive(parameter.Type))
            && SymbolFacts.IsPrimitive(call.Type))
        {
            return Math(call, [.. Ordered(call).Select(expressions.Lower)]);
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

        if (method.Name is "AsSpan" or "Slice" && method.ContainingNamespace is { Name: "System" } && scope.Bodies.Of(method) is null
            && call.Arguments.Skip(method.IsStatic ? 1 : 0).All(argument => argument.Value.Type?.SpecialType == SpecialType.System_Int32))
        {
            EquatableArray<Expression> parts =
                [.. new[] { call.Instance }.OfType<IOperation>().Concat(Ordered(call)).Select(expressions.Lower)];
            string format = method.IsStatic
                ? $"global::System.MemoryExtensions.AsSpan({MemberAccess.Placeholders(0, parts.Count)})"
                : $"{{0}}.Slice({MemberAccess.Placeholders(1, parts.Count - 1)})";
            return new Uniform(scope.Access.TypeOf(call.Type, call), format, parts);
        }

        return new Inliner(scope).Inline(call, BodyOf(method, call));
    }

    private static IEnumerable<IOperation> Ordered(IInvocationOperation call) =>
        call.Arguments.OrderBy(argument => argument.Parameter?.Ordinal).Select(argument => argument.Value);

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

    private IBlockOperation BodyOf(IMethodSymbol method, IOperation? call)
    {
        bool isExact = call is IInvocationOperation invocation ? !invocation.IsVirtual : scope.Access.Host.IsSealed;
        string? obstacle = method.MethodKind == MethodKind.DelegateInvoke ? "it calls a delegate"
            : SymbolFacts.MayBeOverridden(method) && !isExact && !scope.IsSketch
                ? $"'{method.Name}' may be overridden; seal it or its class"
            : method.IsGenericMethod || !method.ContainingType.IsDefinition ? $"'{method.Name}' is generic"
            : method.IsAsync || method.RefKind != RefKind.None || method.IsConditional || method.IsVararg
                ? $"'{method.Name}' is not an ordinary method"
            : null;
        for (Frame? frame = scope.Frame; frame is not null; frame = frame.Caller)
        {
            bool isRecursive = SymbolEqualityComparer.Default.Equals(frame.Method, method.OriginalDefinition);
            obstacle ??= isRecursive ? $"'{method.Name}' is recursive" : null;
        }

        return (obstacle is null ? scope.Bodies.Of(method) : null)
            ?? throw new UnsupportedException(call?.Syntax.GetLocation(), obstacle ?? $"the source of '{method.Name}' is not in this project");
    }
}
