using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Finds the laws that saturate in what is left of a total, such as V·(1 − M)/(K + 1 − M). There 1 − M stands for a population that the
/// model does not name, and noise can take it past the pole too.
/// </summary>
internal sealed class Remainders(ExpressionGraph g, Premises premises)
{
    private readonly Dictionary<Expression, Expression> byDenominator = [];

    /// <summary>The remainder that a denominator holds, if it holds one.</summary>
    public Expression? In(Expression denominator) => byDenominator.TryGetValue(denominator, out Expression? remainder) ? remainder : null;

    public void AddFrom(IEnumerable<Expression> laws, SignedParts signs)
    {
        foreach (Expression quotient in laws.Closure(x => x.IsNoisy).Where(x => x is Binary { Operator: "/", Right.IsNoisy: true }))
        {
            foreach (Expression denominator in Differences(quotient[1], signs))
            {
                // A total is constant, and the same populations are taken from it above and below the line.
                bool Matches(Expression factor) =>
                    signs.Of(factor) is { Positive.IsNoisy: false } parts && parts.Negative == signs.Of(denominator).Negative;
                if (Differences(quotient[0], signs).FirstOrDefault(Matches) is { } remainder && remainder != denominator
                    && !AreEqual(signs.Of(remainder).Positive!, signs.Of(denominator).Positive!))
                {
                    byDenominator[denominator] = remainder;
                }
            }
        }
    }

    /// <summary>With K = 0 the remainder cancels, and the law has no pole.</summary>
    private bool AreEqual(Expression total, Expression withK) => !total.Varies && !withK.Varies && premises.Holds(g.Equal(total, withK));

    /// <summary>The factors of a product that fall as populations rise.</summary>
    private static IEnumerable<Expression> Differences(Expression product, SignedParts signs) =>
        Walk.Closure([product], node => node is Binary { Operator: "*", IsNoisy: true })
            .Where(node => node is Binary { Operator: "+" or "-" } && signs.Of(node) is { Positive: not null, Negative.IsNoisy: true });
}
