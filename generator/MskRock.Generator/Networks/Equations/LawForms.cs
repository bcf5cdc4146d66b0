using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>How a law depends on the populations. Whatever no reaction changes counts as a coefficient.</summary>
internal sealed class LawForms(ExpressionGraph g, Premises premises)
{
    private readonly Dictionary<Expression, Expression> linear = [];
    private readonly Dictionary<Expression, Factor[]> factors = [];
    private readonly Dictionary<Expression, HashSet<Expression>> populations = [];
    private readonly Dictionary<(Expression, Expression), bool> reads = [];
    private readonly Dictionary<(Expression, Expression), Expression> slopes = [];

    /// <summary>Such as k·A, or k₀ + k₁·A − k₂·B.</summary>
    public bool IsLinear(Expression x) => premises.Holds(Linearity(x));

    /// <summary>The coefficient of a population in a linear law.</summary>
    public Expression Slope(Expression x, Expression population) => !x.IsNoisy ? g.Zero : slopes.Remember((x, population), () =>
    {
        Expression Of(int argument) => Slope(x[argument], population);
        Expression Scaled(Expression slope, Func<Expression, Expression, Expression> operation, Expression factor) =>
            slope.Is(0) ? slope : operation(slope, factor);
        return x switch
        {
            Element => x == population ? g.One : g.Zero,
            Binary { Operator: "+" } => g.Add(Of(0), Of(1)),
            Binary { Operator: "-" } => g.Subtract(Of(0), Of(1)),
            Unary => g.Subtract(g.Zero, Of(0)),
            Binary { Operator: "*" } => x[0].IsNoisy ? Scaled(Of(0), g.Multiply, x[1]) : Scaled(Of(1), g.Multiply, x[0]),
            Binary { Operator: "/" } => Scaled(Of(0), g.Divide, x[1]),
            Conditional => g.Select(x[0], Of(1), Of(2)),
            _ => Of(0),
        };
    });

    /// <summary>The populations that a law is proportional to: A and B in k·A·B/(K + C), but none in A·A or A/(K + A).</summary>
    /// <param name="x">The law.</param>
    /// <param name="matters">The populations to ask about.</param>
    public List<Expression> PlainFactors(Expression x, Func<Expression, bool> matters) =>
        [.. Factors(x).Where(factor => matters(factor.Population) && premises.Holds(factor.Condition)).Select(factor => factor.Population)];

    /// <summary>The populations in a law, in the order of the state.</summary>
    public static List<Expression> Populations(Expression x) =>
        [.. Walk.Closure([x], node => node.IsNoisy).OfType<Element>().Where(one => one.IsNoisy).OrderBy(one => one.Slot)];

    /// <summary>Many laws may share one long sum as a factor, which is searched only once.</summary>
    public bool Reads(Expression x, Expression population) => x.IsNoisy && reads.Remember((x, population), () =>
        x is Binary { Operator: "*" or "/" } or Unary
            ? x.Operands.Any(factor => Reads(factor, population))
            : populations.Remember(x, () => [.. Populations(x)]).Contains(population));

    private Expression Linearity(Expression x) => !x.IsNoisy ? g.True : linear.Remember(x, () => x switch
    {
        Element => g.True,
        Binary { Operator: "+" or "-" } or Unary { Operator: "-" } => g.All(x.Operands, Linearity),
        Binary { Operator: "*" } => x[0].IsNoisy && x[1].IsNoisy ? g.False : g.All(x.Operands, Linearity),
        Binary { Operator: "/" } => x[1].IsNoisy ? g.False : Linearity(x[0]),
        Conditional => x[0].IsNoisy ? g.False : g.All(x.Operands, Linearity),
        _ => IsIdentity(x).Is(0) ? g.False : g.And(IsIdentity(x), Linearity(x[0])),
    });

    private Factor[] Factors(Expression x) => !x.IsNoisy ? [] : factors.Remember(x, () =>
    {
        IEnumerable<Factor> Apart(Expression factor, Expression rest) => Factors(factor).Where(each => !Reads(rest, each.Population));
        Expression In(Expression term, Expression population) =>
            Array.Find(Factors(term), each => each.Population == population).Condition ?? premises.IsZero(term);
        IEnumerable<Factor> Common(Expression a, Expression b) => Factors(a.IsNoisy ? a : b)
            .Select(each => each with { Condition = g.And(In(a, each.Population), In(b, each.Population)) });
        IEnumerable<Factor> found = x switch
        {
            Element => [new Factor(x, g.True)],
            Binary { Operator: "+" or "-" } => Common(x[0], x[1]),
            Binary { Operator: "*" } => [.. Apart(x[0], x[1]), .. Apart(x[1], x[0])],
            Binary { Operator: "/" } => Apart(x[0], x[1]),
            Conditional => Common(x[1], x[2]),
            Unary { Operator: "-" } => Factors(x[0]),
            _ => IsIdentity(x).Is(0) ? [] : Factors(x[0]).Select(each => each with { Condition = g.And(IsIdentity(x), each.Condition) }),
        };
        return [.. found.Where(each => !each.Condition.Is(0))];
    });

    /// <summary>When this is a first power, as tools write for mass action, or the bound that such a power does not need.</summary>
    private Expression IsIdentity(Expression x) => x switch
    {
        Call { Function: "Pow" } when !x[1].Varies => g.Equal(x[1], g.One),
        Call { Function: "Max" } when !x[1].Varies => g.Equal(x[1], g.Constant(double.NegativeInfinity)),
        _ => g.False,
    };

    /// <summary>A population that is a plain factor under a condition on the parameters.</summary>
    private readonly record struct Factor(Expression Population, Expression Condition);
}
