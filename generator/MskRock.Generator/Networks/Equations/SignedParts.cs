using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

internal enum Doubt
{
    None,

    /// <summary>A factor that no reaction changes, such as sin(t), may be negative.</summary>
    AboutAnInput,

    /// <summary>A factor that depends on the populations may be negative.</summary>
    AboutPopulations,
}

/// <summary>A value as <c>Positive − Negative</c>, where both are at least zero while the populations are. Null is zero.</summary>
internal sealed record Parts(Expression? Positive, Expression? Negative, Doubt Doubt = Doubt.None)
{
    public Parts Negated => new(Negative, Positive, Doubt);

    public bool IsNonNegative => Negative is null && Doubt == Doubt.None;
}

/// <summary>Multiplies a law out far enough to collect its positive and its negative terms.</summary>
/// <param name="g">The graph.</param>
/// <param name="premises">Tells the signs of constants.</param>
/// <param name="signed">The components of the state that are not amounts, and so may have either sign.</param>
/// <param name="repeated">When each species reacts with itself. Its X − 1 then counts pairs, and is not a difference of rates.</param>
internal sealed class SignedParts(ExpressionGraph g, Premises premises, ISet<Expression> signed, Dictionary<Expression, Expression> repeated)
{
    private readonly Dictionary<Expression, Parts> known = [];

    public int Visited => known.Count;

    public Parts Of(Expression x)
    {
        if (!known.TryGetValue(x, out Parts? parts))
        {
            parts = x.Varies ? Expand(x) : premises.Holds(premises.IsNegative(x)) ? new Parts(null, g.Negate(x)) : new Parts(x, null);
            known[x] = parts = parts switch
            {
                { Negative: null } => parts with { Positive = x },
                { Positive: not null } when !x.IsNoisy => new Parts(x, null, Doubt.AboutAnInput),
                _ => parts,
            };
        }

        return parts;
    }

    private static Doubt Worse(Parts a, Parts b) => a.Doubt > b.Doubt ? a.Doubt : b.Doubt;

    private static Parts Whole(Expression x, bool isNonNegative) =>
        new(x, null, isNonNegative ? Doubt.None : x.IsNoisy ? Doubt.AboutPopulations : Doubt.AboutAnInput);

    private Parts Expand(Expression x) => x switch
    {
        Element => Whole(x, !signed.Contains(x)),
        Binary { Operator: "-" } when !x[1].Varies && IsRepeated(x[0]) => Whole(x, true),
        Binary { Operator: "+" or "-" } sum => Add(sum),
        Unary { Operator: "-" } => Of(x[0]).Negated,
        Binary { Operator: "*" } when x[0] == x[1] => Whole(x, true),
        Binary { Operator: "*" } => Multiply(Of(x[0]), Of(x[1])),
        Binary { Operator: "/" } => Divide(Of(x[0]), x[1]),
        Conditional => Select(x[0], Of(x[1]), Of(x[2])),
        Call call => Whole(x, IsNonNegativeCall(call)),
        Binary { Operator: "%" } => Whole(x, Of(x[0]).IsNonNegative),
        _ => Whole(x, true),
    };

    private bool IsRepeated(Expression x) =>
        repeated.TryGetValue(x is Binary { Operator: "/" } ? x[0] : x, out Expression? condition) && premises.Holds(condition);

    private bool IsNonNegativeCall(Call x) => x.Function switch
    {
        "Abs" or "Sqrt" or "Exp" or "Cosh" or "Acos" or "Acosh" => true,
        "Max" => x.Arguments.Any(argument => Of(argument).IsNonNegative),
        "Min" => x.Arguments.All(argument => Of(argument).IsNonNegative),
        "Pow" => Of(x[0]).IsNonNegative || (!x[1].Varies && !premises.Holds(IsOdd(x[1]))),
        "Log" or "Log10" or "Sin" or "Cos" or "Tan" => false,
        _ => Of(x[0]).IsNonNegative,
    };

    private Expression IsOdd(Expression x) => g.Equal(g.Multiply(g.Remainder(x, g.Constant(2)), g.Remainder(x, g.Constant(2))), g.One);

    private Expression? Sum(Expression? a, Expression? b) => a is null ? b : b is null ? a : g.Add(a, b);

    private Expression? Product(Expression? a, Expression? b) => a is null || b is null ? null : g.Multiply(a, b);

    private Parts Add(Binary sum)
    {
        (Parts a, Parts b) = (Of(sum.Left), sum.Operator == "-" ? Of(sum.Right).Negated : Of(sum.Right));

        // A literal 0 is no term. That matters only where it would be alone on its side.
        bool IsVoid(Expression term, Parts own, Parts other) =>
            (own.Positive is null ? other.Negative : other.Positive) is null && premises.Holds(premises.IsZero(term));
        return IsVoid(sum.Left, a, b) ? b
            : IsVoid(sum.Right, b, a) ? a
            : new Parts(Sum(a.Positive, b.Positive), Sum(a.Negative, b.Negative), Worse(a, b));
    }

    private Parts Multiply(Parts a, Parts b) => new(
        Sum(Product(a.Positive, b.Positive), Product(a.Negative, b.Negative)),
        Sum(Product(a.Positive, b.Negative), Product(a.Negative, b.Positive)),
        Worse(a, b));

    /// <summary>A denominator with terms of both signs is taken to be positive, as the law has a pole where it changes sign.</summary>
    private Parts Divide(Parts a, Expression denominator)
    {
        if (Of(denominator) is { Positive: null, Negative: { } magnitude })
        {
            (a, denominator) = (a.Negated, magnitude);
        }

        Expression? Over(Expression? numerator) => numerator is null ? null : g.Divide(numerator, denominator);
        return new Parts(Over(a.Positive), Over(a.Negative), a.Doubt);
    }

    private Parts Select(Expression condition, Parts a, Parts b)
    {
        Expression? Either(Expression? first, Expression? second) =>
            first is null && second is null ? null : g.Select(condition, first ?? g.Zero, second ?? g.Zero);
        return new Parts(Either(a.Positive, b.Positive), Either(a.Negative, b.Negative), Worse(a, b));
    }
}
