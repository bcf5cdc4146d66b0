using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Decides which calls the runtime's own functions compute, alike for every kernel: those whose value may differ between paths.
/// What follows from the parameters alone keeps the library's bits, since sizes, thresholds and the identity of a run are made of it.
/// </summary>
internal static class OwnFunctions
{
    public static bool Computes(Call call, Uniformity uniformity) => IsOwn(call) && uniformity.Varies(call);

    /// <summary>
    /// Whether the user's method may give other bits than its translation. Any such call counts, since cutting a long body into parts
    /// can move a value that all paths share onto the lanes.
    /// </summary>
    public static bool AreIn(IReadOnlyList<Statement> body) => body.Nodes().OfType<Call>().Any(IsOwn);

    /// <summary>A variable's cube or fourth power as the product that the runtime would take, which saves the call. Else null.</summary>
    public static Expression? AsProduct(Call call) =>
        call is { Function: "Pow", Arguments: [var value and (Local or Element or Time), RealConstant { Value: 3 or 4 } exponent] }
            ? Times(Times(value, value), exponent.Value == 3 ? value : Times(value, value))
            : null;

    public static bool IsOwn(Call call) => MathFunctions.Find(call.Function, call.Arguments.Count) is { IsOwn: true };

    private static Binary Times(Expression left, Expression right) => new(IrType.Real, "*", left, right);
}
