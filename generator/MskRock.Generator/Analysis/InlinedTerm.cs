using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// An unrolled body, taken apart to be pasted into a stage loop. What depends on neither the state nor the time is left only as
/// locals that carry their definitions, to be computed before the loops.
/// </summary>
internal sealed class InlinedTerm
{
    private readonly Dictionary<Expression, Local> invariants = [], vectors = [];
    private readonly Uniformity uniformity;
    private readonly string prefix;

    /// <param name="unrolled">A result of the <see cref="Unroller"/>.</param>
    /// <param name="prefix">Starts the names of hoisted values, to keep them apart from another term's.</param>
    public InlinedTerm(IReadOnlyList<Statement> unrolled, string prefix)
    {
        (uniformity, this.prefix) = (new Uniformity(unrolled), prefix);
        HashSet<Local> assigned = [.. unrolled.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        foreach (Statement original in unrolled)
        {
            switch (original.Rewrite(Defined))
            {
                case Declare declare when IsInvariant(declare.Value) && !assigned.Contains(declare.Local):
                    invariants[declare.Local] = new Local(declare.Local.Type, $"{prefix}_{declare.Local.Name}", declare.Value);
                    break;

                // Hoisted values are vectors. A scalar must stay one, since an index or an integer may be made of it.
                case Declare declare when uniformity.Varies(declare.Local):
                    Statements.Add(declare with { Value = Hoist(declare.Value) });
                    break;
                case Store { Index: IntegerConstant index } store:
                    Outputs[index.Value] = Hoist(store.Value);
                    break;
                case Statement statement:
                    Statements.Add(statement);
                    break;
            }
        }
    }

    public List<Statement> Statements { get; } = [];

    /// <summary>The value of each component that is written.</summary>
    public SortedDictionary<int, Expression> Outputs { get; } = [];

    /// <summary>Whether a part of a term, pasted or not, keeps its value through a block of steps.</summary>
    public static bool IsInvariant(Expression expression) => !expression.Varies && !expression.Reads(Inputs.Local);

    private Expression Defined(Expression expression) =>
        expression is Local && invariants.TryGetValue(expression, out Local? local) ? local : expression.WithOperands(Defined);

    private Expression Hoist(Expression expression)
    {
        if (expression.Type == IrType.Real && !expression.IsConstant() && IsInvariant(expression))
        {
            return vectors.TryGetValue(expression, out Local? known) ? known
                : vectors[expression] = new Local(IrType.Real, $"{prefix}Parameter{vectors.Count}", Broadcast(expression));
        }

        // What a condition guards may throw if it is evaluated without it.
        bool guards = expression is Conditional or Binary { Operator: "&&" or "||" };
        return guards || !uniformity.Varies(expression) ? expression : expression.WithOperands(Hoist);
    }

    private static Call Broadcast(Expression scalar) => new(IrType.Real, KernelFunctions.Broadcast, [scalar]);
}
