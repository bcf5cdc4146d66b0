using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>How a law depends on the populations. Whatever no reaction changes counts as a coefficient.</summary>
internal sealed class LawForms(ExpressionGraph g)
{
    private readonly Dictionary<Expression, bool> linear = [];
    private readonly Dictionary<Expression, Expression[]> factors = [];
    private readonly Dictionary<Expression, HashSet<Expression>> populations = [];
    private readonly Dictionary<(Expression, Expression), bool> reads = [];
    private readonly Dictionary<(Expression, Expression), Expression> slopes = [];

    /// <summary>Such as k·A, or k₀ + k₁·A − k₂·B.</summary>
    public bool IsLinear(Expression x) => !x.IsNoisy || linear.Remember(x, () => x switch
    {
        Element => true,
        Binary { Operator: "+" or "-" } or Unary { Operator: "-" } => x.Operands.All(IsLinear),
        Binary { Operator: "*" } => !(x[0].IsNoisy && x[1].IsNoisy) && x.Operands.All(IsLinear),
        Binary { Operator: "/" } => !x[1].IsNoisy && IsLinear(x[0]),
        Conditional => !x[0].IsNoisy && x.Operands.All(IsLinear),
        _ => IsIdentity(x) && IsLinear(x[0]),
    });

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
    public Expression[] PlainFactors(Expression x) => !x.IsNoisy ? [] : factors.Remember(x, () =>
    {
        IEnumerable<Expression> Apart(Expression factor, Expression rest) =>
            PlainFactors(factor).Where(population => !Reads(rest, population));
        IEnumerable<Expression> Common(Expression a, Expression b) =>
            a.Is(0) ? PlainFactors(b) : b.Is(0) ? PlainFactors(a) : PlainFactors(a).Intersect(PlainFactors(b));
        return x switch
        {
            Element => [x],
            Binary { Operator: "+" or "-" } => [.. Common(x[0], x[1])],
            Binary { Operator: "*" } => [.. Apart(x[0], x[1]), .. Apart(x[1], x[0])],
            Binary { Operator: "/" } => [.. Apart(x[0], x[1])],
            Conditional => [.. Common(x[1], x[2])],
            _ => x is Unary { Operator: "-" } || IsIdentity(x) ? PlainFactors(x[0]) : [],
        };
    });

    /// <summary>The populations in a law, in the order of the state.</summary>
    public static List<Expression> Populations(Expression x) =>
        [.. Walk.Closure([x], node => node.IsNoisy).OfType<Element>().Where(one => one.IsNoisy).OrderBy(one => one.Slot)];

    /// <summary>Many laws may share one long sum as a factor, which is searched only once.</summary>
    public bool Reads(Expression x, Expression population) => x.IsNoisy && reads.Remember((x, population), () =>
        x is Binary { Operator: "*" or "/" } or Unary
            ? x.Operands.Any(factor => Reads(factor, population))
            : populations.Remember(x, () => [.. Populations(x)]).Contains(population));

    /// <summary>A first power, as tools write for mass action, and the lower bound that such a power does not need.</summary>
    private static bool IsIdentity(Expression x) =>
        (x is Call { Function: "Pow" } && x[1].Nominal == 1) || (x is Call { Function: "Max" } && double.IsNegativeInfinity(x[1].Nominal));
}
