using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// Finds the cycles of linear laws in which populations multiply, such as X → 2X, or A → A + B with B → A. Whether such a cycle outgrows
/// its losses depends on parameters that may be set at run time, so the answer is a condition in the graph.
/// </summary>
internal sealed class LinearGrowth
{
    // A cycle whose gains equal its losses does not grow, and rounding must not say otherwise.
    private const double LossMargin = 1 + 1e-9;

    // Keeps a pivot from being zero, where parameters switch off both a species' gains and its losses.
    private const double LeastLoss = 1e-100;

    // Each step of the elimination becomes generated code. Cycles that would need more are taken to grow.
    private const int MostSteps = 2000;

    private readonly ExpressionGraph g;
    private readonly LawForms forms;
    private readonly Premises premises;
    private readonly ILookup<Expression, Channel> driven;
    private int steps;

    private LinearGrowth(ExpressionGraph g, LawForms forms, Premises premises, ILookup<Expression, Channel> driven) =>
        (this.g, this.forms, this.premises, this.driven) = (g, forms, premises, driven);

    /// <summary>Each place where a population multiplies, with the condition that its cycle grows.</summary>
    /// <param name="g">The graph.</param>
    /// <param name="forms">Gives the laws' slopes.</param>
    /// <param name="premises">Tells whether a reaction makes more than it takes.</param>
    /// <param name="driven">For each population, the channels whose linear laws read it.</param>
    public static IEnumerable<(Channel Channel, Expression Population, Expression Grows)> Find(
        ExpressionGraph g, LawForms forms, Premises premises, ILookup<Expression, Channel> driven)
    {
        var growth = new LinearGrowth(g, forms, premises, driven);
        IEnumerable<Expression> Products(Expression population) => driven[population].SelectMany(channel => channel.Produced);
        return StrongComponents.Of(driven.Select(each => each.Key), Products).SelectMany(growth.Within);
    }

    private IEnumerable<(Channel, Expression, Expression)> Within(List<Expression> cycle)
    {
        HashSet<Expression> members = [.. cycle];
        bool Gains(Channel channel, Expression population) => premises.Holds(
            g.Less(g.Zero, channel.Produced.Where(members.Contains).Union([population]).Select(channel.Net).Aggregate(g.Add)));
        List<(Channel Channel, Expression Population)> multiplying =
            [.. cycle.SelectMany(population => driven[population].Where(channel => Gains(channel, population))
                .Select(channel => (channel, population)))];
        Expression grows = multiplying.Count == 0 ? g.False : Grows(cycle, members);
        return grows.Is(0) ? [] : multiplying.Select(each => (each.Channel, each.Population, grows));
    }

    /// <summary>x′ = −M·x, with no positive entry off M's diagonal, decays exactly if elimination gives M positive pivots.</summary>
    private Expression Grows(List<Expression> cycle, HashSet<Expression> members)
    {
        Dictionary<Expression, Dictionary<Expression, Expression>> columns =
            cycle.ToDictionary(population => population, one => Column(one, members));
        Expression grows = g.False;
        foreach (Expression eliminated in cycle)
        {
            Dictionary<Expression, Expression> column = columns[eliminated];
            Expression pivot = column[eliminated];
            grows = g.Or(grows, g.Less(pivot, g.Zero));
            columns.Remove(eliminated);
            List<Expression> rows = [.. column.Keys.Where(columns.ContainsKey).OfType<Element>().OrderBy(row => row.Slot)];
            foreach (Dictionary<Expression, Expression> other in cycle.Where(columns.ContainsKey).Select(one => columns[one])
                .Where(other => other.ContainsKey(eliminated)))
            {
                steps += rows.Count + 1;
                if (steps > MostSteps)
                {
                    return g.True;
                }

                rows.ForEach(row => Subtract(other, row, g.Divide(g.Multiply(column[row], other[eliminated]), pivot)));
            }
        }

        return grows;
    }

    private Dictionary<Expression, Expression> Column(Expression population, HashSet<Expression> members)
    {
        Dictionary<Expression, Expression> column = new() { [population] = g.Constant(LeastLoss) };
        foreach (Channel channel in driven[population])
        {
            foreach (Change change in channel.Changes.Where(change => members.Contains(change.Component)))
            {
                Expression effect = g.Multiply(change.Coefficient, forms.Slope(channel.Rate, population));
                if (channel.Produced.Contains(change.Component))
                {
                    Subtract(column, change.Component, effect);
                }
                else if (change.Component == population)
                {
                    Subtract(column, population, g.Multiply(effect, g.Constant(LossMargin)));
                }
            }
        }

        return column;
    }

    private void Subtract(Dictionary<Expression, Expression> column, Expression row, Expression amount) =>
        column[row] = g.Subtract(column.TryGetValue(row, out Expression? entry) ? entry : g.Zero, amount);
}
