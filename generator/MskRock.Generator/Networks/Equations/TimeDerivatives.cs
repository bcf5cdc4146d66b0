using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Derivatives along the drift, for rateOf and for compartments that change size.</summary>
/// <param name="g">The graph.</param>
/// <param name="drift">The derivative of a component of the state.</param>
/// <param name="initial">Its value at time 0.</param>
internal sealed class TimeDerivatives(ExpressionGraph g, Func<int, Expression> drift, Func<int, Expression> initial)
{
    private readonly Dictionary<Expression, Expression> derivatives = [];
    private readonly Dictionary<Expression, Expression> starts = [];

    public Expression Of(Expression x) => Rewrite(x, derivatives, _ => g.Zero, node => node switch
    {
        Element component => drift(component.Slot),
        Time => g.One,
        _ => g.Chain(node, Of),
    });

    public Expression AtStart(Expression x) => Rewrite(x, starts, constant => constant, node => node switch
    {
        Element component => initial(component.Slot),
        Time => g.Zero,
        _ => g.Make(node.WithOperands(AtStart)),
    });

    /// <summary>Operands go first, in a loop: these rewrites call each other, and must not stack up the graph's depth each time.</summary>
    private Expression Rewrite(
        Expression x,
        Dictionary<Expression, Expression> done,
        Func<Expression, Expression> ofConstant,
        Func<Expression, Expression> ofVarying)
    {
        if (!done.ContainsKey(x))
        {
            List<Expression> needed = Walk.Closure([x], node => Walk.IsVaryingOperation(node) && !done.ContainsKey(node));
            foreach (Expression node in needed.Where(node => !done.ContainsKey(node)))
            {
                Limit.Operations.Check(g.Count);
                done[node] = node.Varies ? ofVarying(node) : ofConstant(node);
            }
        }

        return done[x];
    }
}
