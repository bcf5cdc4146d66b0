using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Models write infinity for "not yet", as in a time that an event will set. The solver's state must be finite, so a component that
/// only events change holds a stand-in, which its formulas read as infinity again.
/// </summary>
internal static class Infinities
{
    // Beyond any real value, and still finite in a sum of squares.
    private const double StandIn = 1e100;

    /// <summary>The condition that a value is infinite, or may choose a branch that is.</summary>
    public static Expression MayOccur(ExpressionGraph g, Expression value) => g.Any(
        Walk.Closure([value], node => node is Conditional { Varies: true }).Where(node => !node.Varies && node.Type == IrType.Real),
        node => g.Either(g.Equal(node, g.Constant(double.PositiveInfinity)), g.Equal(node, g.Constant(double.NegativeInfinity))));

    public static Expression Store(ExpressionGraph g, Expression value) => Replace(g, value, StandIn);

    public static Expression Load(ExpressionGraph g, Expression stored) => Replace(g, stored, double.PositiveInfinity);

    private static Expression Replace(ExpressionGraph g, Expression value, double extreme) => g.Select(
        g.LessOrEqual(g.Constant(StandIn), value),
        g.Constant(extreme),
        g.Select(g.LessOrEqual(value, g.Constant(-StandIn)), g.Constant(-extreme), value));
}
