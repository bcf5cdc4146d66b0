using System.Globalization;
using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>What the surroundings of an expression add to its text.</summary>
/// <param name="Number">The kernel's number type.</param>
/// <param name="IsWidened">Whether an element stands for a vector of neighbouring ones.</param>
/// <param name="HasFields">Whether the step's vectors are structs with a field for each component, rather than spans.</param>
/// <param name="IsOfOneLane">Whether what differs between paths is read from the lane numbered <c>lane</c>.</param>
internal sealed record Bindings(string Number = "double", bool IsWidened = false, bool HasFields = false, bool IsOfOneLane = false)
{
    /// <summary>Whether an element stands for a vector of neighbouring ones, whose range is yet to be checked.</summary>
    public bool IsOfRows { get; init; }
}

/// <summary>Prints expressions as the scalar C# that they came from.</summary>
/// <param name="bindings">What the surroundings add.</param>
/// <param name="uniformity">In a kernel, what differs between paths. Without it every function is the library's.</param>
internal sealed class ScalarPrinter(Bindings bindings, Uniformity? uniformity = null)
{
    /// <summary>In a kernel on pairs, what selects the present half of an element or a coefficient, such as ".Low".</summary>
    public string Half { get; set; } = "";

    public static string ArrayName(string array) =>
        array is Arrays.State or Arrays.Increments or Arrays.Output ? array : Identifiers.OfLocal(array);

    public Code Print(Expression expression) => expression switch
    {
        RealConstant real => Signed(NumberType.Literal(real.Value)),
        IntegerConstant integer => Signed(integer.Value.ToString(CultureInfo.InvariantCulture)),
        BooleanConstant boolean => new(boolean.Value ? "true" : "false"),
        Time or Local or Element when bindings.IsOfOneLane && uniformity!.Varies(expression) => OfOneLane(expression),
        Time => new("t"),
        Local local => new(Identifiers.OfLocal(local.Name)),
        Coefficient { Row: Coefficient.OfPlan } planned => new($"plan.{planned.Name}<{bindings.Number}>(){Half}"),
        Coefficient coefficient => new($"{coefficient.Row}.{coefficient.Name}{Half}"),
        Element element when bindings.IsOfRows => new($"At({ArrayName(element.Array)}, {Print(element.Index)})"),
        Element element when BindingCalls.FieldOf(element.Array) is { } field => new(BindingEmitter.Field(field, element.Slot)),
        Element element when bindings.IsWidened => new($"Lanes.At({ArrayName(element.Array)}, {Print(element.Index)})"),
        Element { Array: not ClosedForm.Matrices } element when bindings.HasFields =>
            new($"{ArrayName(element.Array)}.C{element.Slot}"),
        Element element => new($"{ArrayName(element.Array)}[{Print(element.Index)}]{Half}"),
        Length length => new(ArrayName(length.Array) + ".Length"),
        Unary unary => Code.Prefixed(unary.Operator, Print(unary.Operand)),
        Binary binary => Code.Infix(Print(binary.Left), binary.Operator, Print(binary.Right)),
        Conditional conditional => Code.Choice(Print(conditional.Condition), Print(conditional.WhenTrue), Print(conditional.WhenFalse)),
        Conversion conversion => Code.Prefixed($"({conversion.Type.Name})", Print(conversion.Operand)),
        Call { Function: KernelFunctions.Broadcast } shared => Print(shared[0]),
        Call call when uniformity is not null && OwnFunctions.Computes(call, uniformity) => OwnFunctions.AsProduct(call) is { } product
            ? Print(product)
            : Code.Invoke("LaneMath." + call.Function, call.Arguments.Select(Print)),
        Call call => Code.Invoke(FunctionName(call), call.Arguments.Select(Print)),
        Uniform uniform => new(string.Format(CultureInfo.InvariantCulture, uniform.Format, [.. uniform.Arguments.Select(Argument)])),
        _ => throw new ArgumentOutOfRangeException(nameof(expression)),
    };

    private static string FunctionName(Call call) => call.Function switch
    {
        KernelFunctions.Fma or KernelFunctions.Limit => call.Function,
        "Sign" when call.Type == IrType.Real => "Lanes.Sign",
        _ => "double." + call.Function,
    };

    private static Code Signed(string literal) => new(literal, literal[0] == '-' ? Code.Prefix : Code.Primary);

    private Code OfOneLane(Expression leaf)
    {
        string all = leaf is Element element ? $"{ArrayName(element.Array)}[{Print(element.Index)}]"
            : leaf is Local local ? Identifiers.OfLocal(local.Name) : "t";
        return new(leaf.Type == IrType.Boolean ? $"Lanes.IsSet({all}[lane])" : all + "[lane]");
    }

    // Only the first argument of a format can be a receiver.
    private string Argument(Expression argument, int position) => Print(argument).Within(position == 0 ? Code.Primary : 0);
}
