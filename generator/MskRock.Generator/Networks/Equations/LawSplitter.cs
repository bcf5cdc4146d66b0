using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>A reaction as one process or two. A null direction has no process.</summary>
/// <param name="Forward">The rate from left to right.</param>
/// <param name="Reverse">The rate from right to left.</param>
/// <param name="MayBeNegative">A rate may be negative by design, so its noise follows its magnitude.</param>
/// <param name="IsUnsplit">The law is a net rate whose directions could not be told apart.</param>
internal sealed record Directions(Expression? Forward, Expression? Reverse, bool MayBeNegative = false, bool IsUnsplit = false);

/// <summary>
/// Finds the two directions in a net rate law. At equilibrium the net rate is zero, while both directions still make noise. The file's
/// flag is only a hint, since both formats call a reaction reversible by default and neither checks it.
/// </summary>
internal sealed class LawSplitter(ExpressionGraph g, Premises premises, ISet<Expression> signed)
{
    private readonly SignedParts plain = new(g, premises, signed, []);
    private readonly Dictionary<(Expression, Expression), Expression> orders = [];
    private int visited;

    /// <summary>The signs of any law's terms.</summary>
    public SignedParts Signs => plain;

    public Directions Split(Expression law, bool isReversible, IReadOnlyList<Change> changes, Dictionary<Expression, Expression> repeated)
    {
        if (changes.Count == 0)
        {
            return new Directions(law, null);
        }

        SignedParts analysis = repeated.Count == 0 ? plain : new SignedParts(g, premises, signed, repeated);
        Parts parts = analysis.Of(law);
        visited += analysis == plain ? 0 : analysis.Visited;
        Limit.Operations.Check(visited + orders.Count);
        bool hasDoubt = parts.Doubt != Doubt.None;
        if (parts.Negative is null)
        {
            bool hidesReverse = parts.Doubt == Doubt.AboutPopulations;
            return new Directions(law, null, isReversible && hasDoubt, isReversible && hidesReverse);
        }

        if (parts.Positive is null)
        {
            return new Directions(null, parts.Negative, hasDoubt);
        }

        // A reverse rate needs the products, and goes on when the reactants have run out. In k·A·(N − B) it does not.
        List<Expression> consumed =
            [.. changes.Where(change => premises.Holds(premises.IsNegative(change.Coefficient))).Select(change => change.Component)];
        List<Expression> produced = [.. changes.Select(change => change.Component).Except(consumed)];
        bool hasReverse = parts.Doubt != Doubt.AboutPopulations
            && (produced.Count == 0 || Needs(parts.Negative, produced))
            && !Needs(parts.Negative, consumed);
        if (hasReverse && (isReversible || (produced.Count > 0 && Needs(parts.Positive, consumed))))
        {
            return new Directions(parts.Positive, parts.Negative, hasDoubt);
        }

        return new Directions(law, null, isReversible, isReversible);
    }

    private bool Needs(Expression rate, List<Expression> species) => premises.Holds(g.Any(species, one => g.Less(g.Zero, Order(rate, one))));

    /// <summary>The power of the species with which the value vanishes as the species does.</summary>
    private Expression Order(Expression x, Expression species)
    {
        if (!x.IsNoisy)
        {
            return g.Select(premises.IsZero(x), g.Constant(double.PositiveInfinity), g.Zero);
        }

        Expression Of(int argument) => Order(x[argument], species);
        Limit.Operations.Check(orders.Count);
        return orders.Remember((x, species), () => x switch
        {
            Element => x == species ? g.One : g.Zero,
            Binary { Operator: "*" } => g.Add(Of(0), Of(1)),
            Binary { Operator: "/" } => g.Subtract(Of(0), Of(1)),
            Binary { Operator: "+" or "-" } => Extreme("Min", Of(0), Of(1)),
            Conditional => Extreme("Min", Of(1), Of(2)),
            Unary { Operator: "-" } or Call { Function: "Abs" or "Tanh" } => Of(0),
            Call { Function: "Max" } when !x[1].Varies => g.Select(g.LessOrEqual(x[1], g.Zero), Of(0), g.Zero),
            Call { Function: "Min" } => Extreme("Max", Of(0), Of(1)),
            Call { Function: "Sqrt" } => g.Divide(Of(0), g.Constant(2)),
            Call { Function: "Pow" } when !x[1].Varies && !Of(0).Is(0) => g.Multiply(Of(0), x[1]),
            _ => g.Zero,
        });
    }

    private Expression Extreme(string function, Expression a, Expression b) =>
        a.IsConstant() && b.IsConstant() ? g.Constant(g.Call(function, a, b).Nominal) : g.Call(function, a, b);
}
