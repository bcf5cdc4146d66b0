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
internal sealed class LawSplitter(ExpressionGraph g, ISet<Expression> signed)
{
    private readonly SignedParts plain = new(g, signed, new HashSet<Expression>());
    private readonly Dictionary<(Expression, Expression), double> orders = [];
    private int visited;

    /// <summary>The signs of any law's terms.</summary>
    public SignedParts Signs => plain;

    public Directions Split(Expression law, bool isReversible, IReadOnlyList<Change> changes, ISet<Expression> repeated)
    {
        SignedParts analysis = repeated.Count == 0 ? plain : new SignedParts(g, signed, repeated);
        Parts parts = analysis.Of(law);
        visited += analysis == plain ? 0 : analysis.Visited;
        Limit.Operations.Check(visited + orders.Count);
        bool hasDoubt = parts.Doubt != Doubt.None;
        if (changes.Count == 0 || parts.Negative is null)
        {
            bool hidesReverse = changes.Count > 0 && parts.Doubt == Doubt.AboutPopulations;
            return new Directions(law, null, isReversible && hasDoubt, isReversible && hidesReverse);
        }

        if (parts.Positive is null)
        {
            return new Directions(null, parts.Negative, hasDoubt);
        }

        // A reverse rate needs the products, and goes on when the reactants have run out. In k·A·(N − B) it does not.
        List<Expression> consumed = [.. changes.Where(change => change.Coefficient.Nominal < 0).Select(change => change.Component)];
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

    private bool Needs(Expression rate, List<Expression> species) => species.Any(one => Order(rate, one) > 0);

    /// <summary>The power of the species with which the value vanishes as the species does.</summary>
    private double Order(Expression x, Expression species)
    {
        if (!x.IsNoisy)
        {
            return x.Is(0) ? double.PositiveInfinity : 0;
        }

        if (!orders.TryGetValue((x, species), out double order))
        {
            double Of(int argument) => Order(x[argument], species);
            Limit.Operations.Check(orders.Count);
            orders[(x, species)] = order = x switch
            {
                Element => x == species ? 1 : 0,
                Binary { Operator: "*" } => Of(0) + Of(1),
                Binary { Operator: "/" } => Of(0) - Of(1),
                Binary { Operator: "+" or "-" } => Math.Min(Of(0), Of(1)),
                Conditional => Math.Min(Of(1), Of(2)),
                Unary { Operator: "-" } or Call { Function: "Abs" or "Tanh" } => Of(0),
                Call { Function: "Max" } when !x[1].Varies && x[1].Nominal <= 0 => Of(0),
                Call { Function: "Min" } => Math.Max(Of(0), Of(1)),
                Call { Function: "Sqrt" } => Of(0) / 2,
                Call { Function: "Pow" } when !x[1].Varies => Of(0) * x[1].Nominal,
                _ => 0,
            };
        }

        return order;
    }
}
