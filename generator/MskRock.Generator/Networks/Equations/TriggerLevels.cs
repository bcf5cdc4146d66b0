using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Turns a trigger into one number that is zero or more exactly where it holds. The sign comes from the trigger itself, so strict
/// comparisons and NaN keep their meaning. The size is the distance to its boundary, by which the solver shortens its steps.
/// </summary>
/// <param name="g">The graph.</param>
/// <param name="moves">Whether a value changes between events. A part of the trigger that does not is far from its boundary.</param>
internal sealed class TriggerLevels(ExpressionGraph g, Func<Expression, bool> moves)
{
    // Beyond any real distance, and still finite when squared.
    private const double Far = 1e100;

    // The level of a trigger that fails on its boundary, as S > 5 does at S = 5.
    private const double JustBelowZero = -1e-300;

    private readonly Dictionary<Expression, Expression> distances = [];

    /// <summary>Whether a trigger has asked for the equality of values that pass each other in an instant.</summary>
    public bool HasFleetingTest => distances.Keys.Any(test => test is Binary { Operator: "==" } && moves(test)
        && !test.Operands.Closure(moves).Where(moves).Any(one => Derivatives.MayJump(one) || one is Call { Function: "Min" or "Max" }));

    public Expression Of(Expression trigger)
    {
        if (!moves(trigger))
        {
            return g.Select(trigger, g.One, g.Constant(-1));
        }

        Expression distance = Distance(trigger);
        return g.Select(
            trigger,
            g.Select(g.Less(g.Zero, distance), distance, g.Zero),
            g.Select(g.Less(distance, g.Zero), distance, g.Constant(JustBelowZero)));
    }

    private Expression Distance(Expression test) => distances.Remember(test, () => test switch
    {
        _ when !moves(test) => g.Select(test, g.Constant(Far), g.Constant(-Far)),
        Unary => g.Negate(Distance(test[0])),
        Binary { Operator: "&&" } => g.Call("Min", Distance(test[0]), Distance(test[1])),
        Binary { Operator: "||" } => g.Call("Max", Distance(test[0]), Distance(test[1])),
        _ when test.Operands.FirstOrDefault(IsSwitch) is { } choice => Distance(ByCases(test, choice)),
        Binary { Operator: "==" } => g.Negate(g.Call("Abs", g.Subtract(test[0], test[1]))),
        Binary { Operator: "!=" } => g.Call("Abs", g.Subtract(test[0], test[1])),
        _ => g.Subtract(test[1], test[0]),
    });

    // Such as piecewise(1, S > 5, 0), or a side of an xor. Its own test tells how near the jump is.
    private bool IsSwitch(Expression value) => value is Conditional && moves(value[0]) && !(moves(value[1]) && moves(value[2]));

    private Expression ByCases(Expression test, Expression choice)
    {
        Expression With(Expression branch) => g.Make(test.WithOperands(operand => operand == choice ? branch : operand));
        return g.Or(g.And(choice[0], With(choice[1])), g.And(g.Not(choice[0]), With(choice[2])));
    }
}
