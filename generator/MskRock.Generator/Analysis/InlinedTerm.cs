using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>An unrolled body, taken apart to be pasted into a stage loop.</summary>
internal sealed class InlinedTerm
{
    private readonly List<Statement> invariants = [];
    private readonly HashSet<string> invariantNames = [];
    private readonly Dictionary<Expression, Local> hoisted = [];

    /// <param name="unrolled">A result of the <see cref="Unroller"/>.</param>
    /// <param name="prefix">Starts the names of hoisted values, to keep them apart from another term's.</param>
    public InlinedTerm(IReadOnlyList<Statement> unrolled, string prefix)
    {
        HashSet<string> assigned = [.. unrolled.Flatten().OfType<Assign>().Select(assign => assign.Local.Name)];
        List<Statement> statements = [];
        EquatableArray<Statement> prefixed = unrolled.Rewrite(Prefixed, PrefixedTarget);
        var original = new Uniformity(prefixed);
        foreach (Statement statement in prefixed)
        {
            switch (statement)
            {
                case Declare declare when IsInvariant(declare.Value) && !assigned.Contains(declare.Local.Name.Substring(prefix.Length + 1)):
                    invariants.Add(declare);
                    invariantNames.Add(declare.Local.Name);
                    break;

                // Hoisted values are vectors. A scalar must stay one, since an index or an integer may be made of it.
                case Declare declare when original.Varies(declare.Local):
                    statements.Add(declare with { Value = Hoist(declare.Value) });
                    break;
                case Store { Index: IntegerConstant index } store:
                    Outputs[index.Value] = Hoist(store.Value);
                    break;
                default:
                    statements.Add(statement);
                    break;
            }
        }

        Statements = statements;
        Uniformity = new Uniformity([.. invariants, .. statements], hoisted.Values.Select(local => local.Name));

        Expression Prefixed(Expression expression) => expression is Local local ? Rename(local) : expression.WithOperands(Prefixed);

        Statement PrefixedTarget(Statement statement) => statement switch
        {
            Declare declare => declare with { Local = Rename(declare.Local) },
            Assign assign => assign with { Local = Rename(assign.Local) },
            _ => statement,
        };

        Local Rename(Local local) => new(local.Type, prefix + "_" + local.Name);

        Expression Hoist(Expression expression)
        {
            if (expression.Type == IrType.Real && !expression.IsConstant() && IsInvariant(expression))
            {
                if (!hoisted.TryGetValue(expression, out Local? local))
                {
                    hoisted[expression] = local = new Local(IrType.Real, prefix + "Parameter" + hoisted.Count);
                    invariants.Add(new Declare(local, expression));
                    invariantNames.Add(local.Name);
                }

                return local;
            }

            // What a condition guards may throw if it is evaluated without it.
            bool guards = expression is Conditional or Binary { Operator: "&&" or "||" };
            return guards || !original.Varies(expression) ? expression : expression.WithOperands(Hoist);
        }
    }

    /// <summary>What depends on neither the state nor the time, to be computed before the loop.</summary>
    public IReadOnlyList<Statement> Invariants => invariants;

    public IReadOnlyList<Statement> Statements { get; }

    /// <summary>The value of each component that is written.</summary>
    public SortedDictionary<int, Expression> Outputs { get; } = [];

    public Uniformity Uniformity { get; }

    /// <summary>Groups the outputs that are equal up to sign, as the species of one reaction are.</summary>
    public IReadOnlyList<OutputGroup> Groups() => [.. Outputs
        .Select(output => (Component: output.Key, Form: Unsigned(output.Value)))
        .GroupBy(output => output.Form.Value)
        .Select(group => group.Count() == 1
            ? new OutputGroup(Outputs[group.First().Component], [(group.First().Component, false)])
            : new OutputGroup(group.Key, group.Select(output => (output.Component, output.Form.Negated)).ToEquatable()))];

    /// <summary>Whether an expression keeps its value through a step.</summary>
    public bool IsInvariant(Expression expression) =>
        expression.Nodes().All(node => node is not (Time or Element) && (node is not Local local || invariantNames.Contains(local.Name)));

    // Rounding is symmetric, so moving a sign outwards is exact.
    private static (Expression Value, bool Negated) Unsigned(Expression expression)
    {
        switch (expression)
        {
            case RealConstant { Value: < 0 } constant:
                return (RealConstant.Of(-constant.Value), true);
            case Unary { Operator: "-" } unary:
                (Expression operand, bool negated) = Unsigned(unary.Operand);
                return (operand, !negated);
            case Binary { Operator: "+" or "-" or "*" or "/" } binary:
                (Expression left, bool leftNegated) = Unsigned(binary.Left);
                (Expression right, bool rightNegated) = Unsigned(binary.Right);
                bool differ = leftNegated != rightNegated;
                return binary.Operator is "*" or "/"
                    ? (new Binary(IrType.Real, binary.Operator, left, right), differ)
                    : (new Binary(IrType.Real, (binary.Operator == "-") != differ ? "-" : "+", left, right), leftNegated);
            default:
                return (expression, false);
        }
    }
}

/// <summary>One value of a drift, and the components that get it or its negative.</summary>
internal sealed record OutputGroup(Expression Value, EquatableArray<(int Component, bool Negated)> Members);
