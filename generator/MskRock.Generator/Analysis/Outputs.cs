using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>The outputs of an unrolled term as expressions of its inputs alone, with its branches as conditionals, and their derivatives.</summary>
internal sealed class Outputs
{
    public Outputs(IEnumerable<Statement> unrolled) => Run(unrolled, []);

    public ExpressionGraph Graph { get; } = new();

    public SortedDictionary<int, Expression> Values { get; } = [];

    /// <summary>The derivative of each output, in a direction that gives each component's rate of change.</summary>
    public Dictionary<int, Expression> Slopes(Func<int, double> direction)
    {
        Dictionary<Expression, Expression> slopes = [];
        Expression Slope(Expression node) => !node.Reads(Inputs.Element) ? Graph.Zero
            : node is Element element ? Graph.Constant(direction(element.Slot))
            : slopes.TryGetValue(node, out Expression? known) ? known
            : slopes[node] = Graph.Chain(node, Slope);
        return Values.ToDictionary(output => output.Key, output => Slope(output.Value));
    }

    private Dictionary<Expression, Expression> Run(IEnumerable<Statement> statements, Dictionary<Expression, Expression> locals)
    {
        Expression Value(Expression node) => locals.TryGetValue(node, out Expression? value) ? value : Graph.Make(node.WithOperands(Value));
        foreach (Statement statement in statements)
        {
            if (statement.Target() is { } local)
            {
                locals[local] = Value(statement.Operands()[0]);
            }
            else if (statement is Store store)
            {
                Values[((IntegerConstant)store.Index).Value] = Value(store.Value);
            }
            else if (statement is If branch)
            {
                Expression condition = Value(branch.Condition);
                Dictionary<Expression, Expression> taken = Run(branch.Then, new(locals)), skipped = Run(branch.Else, new(locals));
                foreach (Expression changed in locals.Keys.Where(each => taken[each] != locals[each] || skipped[each] != locals[each]).ToList())
                {
                    locals[changed] = Graph.Make(new Conditional(condition, taken[changed], skipped[changed]));
                }
            }
        }

        return locals;
    }
}
