using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Decides whether a term may act within a narrow range of the state, which steps could pass over. A window such as
/// <c>31 &lt; c &amp;&amp; c &lt; 31.1</c> can, and so can a bell curve. Rational laws, powers and guards against negative values cannot.
/// </summary>
internal static class NarrowFeatures
{
    public static bool MayBeIn(IEnumerable<Expression> nodes) => nodes.Any(node => node.Reads(Inputs.Element | Inputs.Local) && node switch
    {
        Binary { Operator: "<" or "<=" or ">" or ">=" } => node[0].Type == IrType.Real && !IsAgainstZero(node),
        Call { Function: "Min" or "Max" } => !IsAgainstZero(node),
        Call call => call.Function is not ("Sqrt" or "Cbrt" or "Pow" or "Log" or "Log2" or "Log10" or "FusedMultiplyAdd"),
        Binary { Operator: "%" } => node.Type == IrType.Real,
        _ => false,
    });

    private static bool IsAgainstZero(Expression node) =>
        (node[0].Is(0) && !IsShifted(node[1])) || (node[1].Is(0) && !IsShifted(node[0]));

    private static bool IsShifted(Expression value) => value.Nodes().Any(node => node is Binary { Operator: "-" });
}
