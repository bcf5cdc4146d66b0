using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Joins conditions for <see cref="Premises"/>. A part that is certain to decide the whole leaves no other in it.</summary>
internal static class Conditions
{
    public static Expression Either(this ExpressionGraph g, Expression a, Expression b) => a.Is(1) || b.Is(1) ? g.True : g.Or(a, b);

    public static Expression Any<T>(this ExpressionGraph g, IEnumerable<T> items, Func<T, Expression> condition) =>
        items.Aggregate(g.False, (any, item) => any.Is(1) ? any : g.Either(any, condition(item)));

    public static Expression All<T>(this ExpressionGraph g, IEnumerable<T> items, Func<T, Expression> condition) =>
        items.Aggregate(g.True, (all, item) => all.Is(0) ? all : g.And(all, condition(item)));
}
