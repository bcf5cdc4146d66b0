using MskRock.CompilerServices;
using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>What a jump process needs to know of a law. Each answer is no unless the law's form proves it.</summary>
/// <param name="g">The graph.</param>
/// <param name="premises">Answers what depends on the parameters.</param>
/// <param name="roles">By component.</param>
/// <param name="hasAlarms">Whether times that follow from held components are found, as they are in a model with events.</param>
internal sealed class JumpLaws(ExpressionGraph g, Premises premises, IReadOnlyList<Role> roles, bool hasAlarms)
{
    private readonly Dictionary<Expression, bool> positive = [], rising = [], steady = [], linear = [];
    private readonly Dictionary<(Expression, Expression), bool> factors = [];

    public bool IsNeverNegative(Expression x) => !x.Varies ? !premises.CallsForGuard(premises.IsNegative(x)) : positive.Remember(x, () => x switch
    {
        Element component => roles[component.Slot] == Role.Population,
        Binary { Operator: "*" } when x[0] == x[1] => true,
        Binary { Operator: "+" or "*" or "/" } or Call { Function: "Min" } => x.Operands.All(IsNeverNegative),
        Conditional => IsNeverNegative(x[1]) && IsNeverNegative(x[2]),
        Call { Function: "Exp" or "Abs" or "Sqrt" or "Cosh" } => true,
        Call { Function: "Max" } => x.Operands.Any(IsNeverNegative),
        Call { Function: "Pow" or "Tanh" or "Floor" or "Ceiling" } => IsNeverNegative(x[0]),
        _ => false,
    });

    /// <summary>Whether a value is never negative, and never falls as a population grows.</summary>
    public bool IsRising(Expression x) => IsNeverNegative(x) && (!x.IsNoisy || rising.Remember(x, () => x switch
    {
        Element => true,
        Binary { Operator: "+" or "*" } => x.Operands.All(IsRising),
        Binary { Operator: "/" } or Call { Function: "Pow" } => IsRising(x[0]) && !x[1].IsNoisy && IsNeverNegative(x[1]),
        _ => false,
    }));

    /// <summary>Whether a value changes only at jumps, at events, and where the time passes a number that stays as it is until an event.</summary>
    public bool IsSteady(Expression x) => !x.Varies || steady.Remember(x, () => x switch
    {
        Element component => roles[component.Slot] != Role.Ruled,
        Binary { Operator: "<" or "<=" or "==" or "!=" } when x.Operands.All(IsLinearInTime) => true,
        _ => x is not Time && x.Operands.All(IsSteady),
    });

    /// <summary>Whether a law is a population times something that stays finite, and so stops when that runs out.</summary>
    public bool HasFactor(Expression x, Expression population) => x == population || (x.IsNoisy && IsRising(x) && factors.Remember((x, population), () =>
        x is Binary { Operator: "*" or "/" } && x.Operands.Any(factor => HasFactor(factor, population))));

    /// <summary>The part of a value that is above zero. NaN stays NaN, so that it is reported.</summary>
    public Expression Above(Expression x) => IsNeverNegative(x) ? x : g.Select(g.Less(x, g.Zero), g.Zero, x);

    /// <summary>How far a value is below zero.</summary>
    public Expression Below(Expression x) => IsNeverNegative(x) ? g.Zero : g.Select(g.Less(x, g.Zero), g.Negate(x), g.Zero);

    private bool IsLinearInTime(Expression x) => !x.Varies || x is Time || (!x.IsNoisy && linear.Remember(x, () => x switch
    {
        _ when !x.Reads(Inputs.Time) => hasAlarms && IsSteady(x),
        Unary { Operator: "-" } or Binary { Operator: "+" or "-" } => x.Operands.All(IsLinearInTime),
        Binary { Operator: "*" } => x.Operands.All(IsLinearInTime) && !(x[0].Reads(Inputs.Time) && x[1].Reads(Inputs.Time)),
        Binary { Operator: "/" } => x.Operands.All(IsLinearInTime) && !x[1].Reads(Inputs.Time),
        _ => false,
    }));
}
