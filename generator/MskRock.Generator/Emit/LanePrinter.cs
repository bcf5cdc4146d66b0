using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Emit;

/// <summary>
/// Prints an expression in a kernel's number type. On lanes a condition is a mask, and whatever all paths share is computed
/// once as a scalar. The <c>active</c> argument is the mask of the lanes that reach the expression, or null for all.
/// </summary>
internal sealed class LanePrinter(CodeWriter code, NumberType number, Uniformity uniformity, Bindings bindings, bool indicesAreSafe)
{
    public ScalarPrinter Scalar { get; } = new(bindings, uniformity);

    private bool IsOfVector => number.Class == NumberType.Vector.Class;

    public bool IsVector(Expression expression) => number.IsVector && uniformity.Varies(expression);

    public static Code Both(Code? active, Code mask) => active is { } outer ? Code.Infix(outer, "&", mask) : mask;

    public Code Any(Code mask) => Code.Invoke(number.Class + ".AnyWhereAllBitsSet", mask);

    public Code Select(Code mask, Code whenTrue, Code whenFalse) =>
        Code.Invoke(number.Class + ".ConditionalSelect", mask, whenTrue, whenFalse);

    public Code Print(Expression expression, Code? active = null)
    {
        if (!number.IsVector || expression is Time or Element or Coefficient || (expression is Local && IsVector(expression)))
        {
            return Scalar.Print(expression);
        }

        Code all = new(number.Name + ".AllBitsSet"), none = new(number.Zero);
        return expression switch
        {
            BooleanConstant boolean => boolean.Value ? all : none,
            RealConstant { Bits: 0 } => none,
            _ when !IsVector(expression) => expression.Type == IrType.Boolean
                ? Code.Choice(Scalar.Print(expression), all, none)
                : new Code(number.Broadcast(Scalar.Print(expression.Type == IrType.Single ? new Conversion(IrType.Real, expression) : expression).Text)),
            Unary unary => Code.Prefixed(unary.Operator == "!" ? "~" : unary.Operator, Print(unary.Operand, active)),
            Binary { Operator: "&&" or "||" } logical => Logical(logical, active),
            Binary binary => Rounded(binary, Operation(binary, Print(binary.Left, active), Print(binary.Right, active))),
            Conditional conditional => Choose(conditional, active),
            Conversion conversion => Rounded(conversion, Print(conversion.Operand, active)),
            Call { Function: KernelFunctions.Broadcast } shared => Print(shared[0], active),
            Call { Function: KernelFunctions.Count } first => new Code($"({Print(first[0], active)} + {number.Name}.Indices)"),
            Call { Function: KernelFunctions.Fma } fused when fused[2] is Unary negation =>
                Code.Invoke("Lanes.MultiplySubtract", Print(fused[0], active), Print(fused[1], active), Print(negation.Operand, active)),
            Call { Function: KernelFunctions.Fma or KernelFunctions.Limit } helper =>
                Code.Invoke(helper.Function, helper.Arguments.Select(each => Print(each, active))),
            Call { Function: KernelFunctions.IfLive } stage => stage[1].Is(0)
                ? Code.Infix(Print(stage[0]), "&", Print(stage[2]))
                : Select(Print(stage[2]), Print(stage[0]), Print(stage[1])),
            Call call when OwnFunctions.AsProduct(call) is { } product => Print(product, active),
            Call call => Function(call, active),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };
    }

    // A double has over twice a float's digits, so rounding its sum, product or quotient gives the float's own.
    private static Code Rounded(Expression node, Code exact) => node.Type == IrType.Single ? Code.Invoke("Lanes.RoundToSingle", exact) : exact;

    private Code Operation(Binary binary, Code left, Code right) => binary.Operator switch
    {
        "!=" when binary.Left.Type == IrType.Boolean => Code.Infix(left, "^", right),
        "==" when binary.Left.Type == IrType.Boolean => Code.Prefixed("~", Code.Infix(left, "^", right)),
        "==" => Compare("Equals", left, right),
        "!=" => Code.Prefixed("~", Compare("Equals", left, right)),
        "<" => Compare("LessThan", left, right),
        "<=" => Compare("LessThanOrEqual", left, right),
        ">" => Compare("GreaterThan", left, right),
        ">=" => Compare("GreaterThanOrEqual", left, right),
        "%" => Code.Invoke("LaneMath.Remainder", left, right),
        _ => Code.Infix(left, binary.Operator, right),
    };

    // Without the type argument, Vector would return a mask of longs.
    private Code Compare(string name, Code left, Code right) =>
        Code.Invoke($"{number.Class}.{name}{(IsOfVector ? "<double>" : "")}", left, right);

    private Code Logical(Binary logical, Code? active)
    {
        bool isAnd = logical.Operator == "&&";
        if (!IsVector(logical.Left))
        {
            Expression decided = new BooleanConstant(!isAnd);
            return Choose(new Conditional(logical.Left, isAnd ? logical.Right : decided, isAnd ? decided : logical.Right), active);
        }

        // A chain shares one mask and stays flat: the compiler takes exponential time to parse nested assignments.
        List<Expression> rest = [];
        Expression head = logical;
        for (; head is Binary link && link.Operator == logical.Operator && IsVector(link.Left); head = link.Left)
        {
            rest.Insert(0, link.Right);
        }

        (Code chain, Code mask) = Mask(head, active, rest);
        string symbol = isAnd ? "&" : "|";
        for (int i = 0; i < rest.Count; i++)
        {
            Code next = Guarded(rest[i], Both(active, isAnd ? mask : Code.Prefixed("~", mask)));
            chain = Code.Infix(chain, symbol, rest.Skip(i + 1).Any(NeedsGuard) ? new Code($"{mask} {symbol}= {next}", 0) : next);
        }

        return chain;
    }

    private Code Choose(Conditional conditional, Code? active)
    {
        if (!IsVector(conditional.Condition))
        {
            return Code.Choice(
                Scalar.Print(conditional.Condition), Print(conditional.WhenTrue, active), Print(conditional.WhenFalse, active));
        }

        (Code first, Code mask) = Mask(conditional.Condition, active, [conditional.WhenTrue, conditional.WhenFalse]);
        Code whenTrue = Guarded(conditional.WhenTrue, Both(active, mask));
        return Select(first, whenTrue, Guarded(conditional.WhenFalse, Both(active, Code.Prefixed("~", mask))));
    }

    // A mask that guards will repeat is named where it is first computed.
    private (Code First, Code Again) Mask(Expression condition, Code? active, IEnumerable<Expression> guarded)
    {
        Code mask = Print(condition, active);
        if (!guarded.Any(NeedsGuard))
        {
            return (mask, mask);
        }

        Code name = new("mask" + code.NextNumber());
        code.Line($"{number.Name} {name};");
        return (new Code($"{name} = {mask}", 0), name);
    }

    // A guard that no lane passes must still keep an index or a division from throwing.
    private Code Guarded(Expression expression, Code active) => NeedsGuard(expression)
        ? Code.Choice(Any(active), Print(expression, active), new Code(number.Zero))
        : Print(expression, active);

    private bool NeedsGuard(Expression expression) => expression.Nodes().Any(MayThrow);

    private bool MayThrow(Expression node) => Hazards.MayThrow(node) && !(indicesAreSafe && node is Element { Index: IntegerConstant });

    private Code Function(Call call, Code? active)
    {
        MathFunction? function = MathFunctions.Find(call.Function, call.Arguments.Count);
        IEnumerable<Code> arguments = call.Arguments.Select(argument => Print(argument, active));
        if (function is null or { IsInstruction: true })
        {
            return Code.Invoke(
                $"{number.Class}.{(call.Function == "Sqrt" && IsOfVector ? "SquareRoot" : call.Function)}", arguments);
        }

        arguments = function.MayThrow && active is { } mask ? arguments.Select(argument => Code.Infix(argument, "&", mask)) : arguments;
        return Code.Invoke("LaneMath." + call.Function, arguments);
    }
}
