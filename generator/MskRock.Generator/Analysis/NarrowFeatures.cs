using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Decides whether a term may act within a narrow range of the state, which steps could pass over. A window such as
/// <c>31 &lt; c &amp;&amp; c &lt; 31.1</c> can, and so can a bell curve. Rational laws, powers and guards against negative values cannot.
/// </summary>
internal static class NarrowFeatures
{
    /// <summary>The field that a network's guards compare populations with. It is zero wherever there is noise.</summary>
    public const string PopulationFloor = "populationFloor";

    public static bool MayBeIn(IEnumerable<Expression> nodes) => nodes.Any(node => node.Reads(Inputs.Element | Inputs.Local) && node switch
    {
        Binary { Operator: "<" or "<=" or ">" or ">=" } => node[0].Type == IrType.Real && !IsAgainstZero(node),
        Call { Function: "Min" or "Max" or "Abs" } => IsShifted(node),
        Call call => call.Function is not ("Sqrt" or "Cbrt" or "Pow" or "Log" or "Log2" or "Log10" or "FusedMultiplyAdd"),
        Binary { Operator: "%" } => node.Type == IrType.Real,
        _ => false,
    });

    private static bool IsAgainstZero(Expression node) =>
        (IsZero(node[0]) && !IsShifted(node[1])) || (IsZero(node[1]) && !IsShifted(node[0]));

    private static bool IsZero(Expression value) =>
        value.Is(0) || (value is Uniform field && field.Format.EndsWith(PopulationFloor, StringComparison.Ordinal));

    private static bool IsShifted(Expression value) => value.Nodes().Any(node => node is Binary { Operator: "-" });
}
