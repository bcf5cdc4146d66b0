using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>The outputs of an unrolled term as expressions of its inputs alone, with its branches as conditionals, and their derivatives.</summary>
internal sealed class Outputs
{
    public Outputs(IEnumerable<Statement> unrolled, ExpressionGraph graph)
    {
        Graph = graph;
        Run(unrolled, []);
    }

    public ExpressionGraph Graph { get; }

    public SortedDictionary<int, Expression> Values { get; } = [];

    /// <summary>Whether a term was unrolled, and all its values are safe to compute ahead of the branches that guard them.</summary>
    public static bool CanExpress(TermAnalysis term)
    {
        EquatableArray<Statement> body = term.Outline;
        bool Branches() => body.Flatten().OfType<If>().Any() || body.Nodes().Any(node => node is Conditional or Binary { Operator: "&&" or "||" });

        // A float is a staircase, whose derivative says nothing.
        bool Rounds() => term.MayRound && body.Nodes().Where(node => node.Type == IrType.Single).Any(new Uniformity(body).Varies);
        return term is { Operations: not null, IsWatched: false, Vectorizes: true } && !Rounds() && !body.Flatten().OfType<Throw>().Any()
            && !(term.Method is not null && Branches() && body.Nodes().Any(node => node is not Element && Hazards.MayThrow(node)));
    }

    /// <summary>The body of a term with these outputs.</summary>
    public static EquatableArray<Statement> ToBody(IReadOnlyList<(int Index, Expression Value)> outputs)
    {
        (List<Statement> body, var names) = ([], new NameSupply());
        Expression? AtHand(Expression node) => node is Uniform or Conversion || (node.Type != IrType.Real && node.Type != IrType.Boolean) ? node : null;
        var sharing = new Sharing([.. outputs.Select(output => output.Value)], AtHand, (_, value) =>
        {
            body.Add(new Declare(new Local(IrType.Real, names.Fresh("part")), value));
            return body[^1].Target()!;
        });
        foreach ((int index, Expression value) in outputs)
        {
            Expression result = sharing.Express(value);
            body.Add(new Store(Arrays.Output, new IntegerConstant(index), result));
        }

        return [.. body];
    }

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
