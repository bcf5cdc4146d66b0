using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>Turns the body of A·x + b(t) into that of A·x, which is its derivative in the direction x.</summary>
internal static class LinearParts
{
    /// <summary>Takes an unrolled body with a constant Jacobian, and returns null if it has branches.</summary>
    public static EquatableArray<Statement>? Of(EquatableArray<Statement> unrolled)
    {
        if (!unrolled.All(statement => statement is Declare or Store or Comment))
        {
            return null;
        }

        var g = new ExpressionGraph();
        Dictionary<Expression, Expression> slopes = [];
        Expression Slope(Expression node) => slopes.TryGetValue(node, out Expression? known) ? known
            : slopes[node] = node is Element ? node : g.Chain(node, Slope);

        // A local that depends on the state comes to hold its own slope. The others are coefficients, and stay.
        List<Statement> body = [];
        foreach (Statement statement in unrolled)
        {
            if (statement is Declare declare && !Slope(declare.Value).Is(0))
            {
                slopes[declare.Local] = declare.Local;
                body.Add(declare with { Value = Slope(declare.Value) });
            }
            else
            {
                body.Add(statement is Store store ? store with { Value = Slope(store.Value) } : statement);
            }
        }

        return [.. body];
    }
}
