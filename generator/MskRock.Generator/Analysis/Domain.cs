using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>
/// Finds a bare √x and its like, which a step that overshoots zero would turn into NaN. A call counts as safe only where that is
/// proved, from its argument's form or from the tests around it.
/// </summary>
internal sealed class Domain
{
    private readonly Uniformity state;

    // The expressions that are known not to be negative at the statement being read.
    private HashSet<Expression> facts = [];

    private Domain(IReadOnlyList<Statement> body) => state = new Uniformity(body, countsTime: false);

    public static bool IsRestricted(IReadOnlyList<Statement> body) => new Domain(body).Restricts(body);

    private static Binary Minus(Expression left, Expression right) => new(IrType.Real, "-", left, right);

    private bool Restricts(IEnumerable<Statement> block) => block.Any(Restricts);

    private bool Restricts(Statement statement)
    {
        if (statement is While)
        {
            Forget(statement);
        }

        if (statement.Operands().Any(Restricts))
        {
            return true;
        }

        switch (statement)
        {
            case If branch:
                (bool first, HashSet<Expression> afterThen) = Assuming(branch.Condition, true, () => Restricts(branch.Then));
                (bool second, facts) = Assuming(branch.Condition, false, () => Restricts(branch.Else));
                facts.IntersectWith(afterThen);
                return first || second;
            case While loop:
                return Assuming(loop.Condition, true, () => Restricts(loop.Body)).Result;
            default:
                Expression? target = statement is Store store ? new Element(store.Array, store.Index) : statement.Target();
                bool isProved = target is not null && IsNonNegative(statement.Operands()[^1]);
                Forget(statement);
                facts.UnionWith(isProved ? [target!] : []);
                return false;
        }
    }

    private void Forget(Statement changing)
    {
        List<Statement> all = [.. new[] { changing }.Flatten()];
        HashSet<Expression?> locals = [.. all.Select(Walk.Target)];
        bool stores = all.Any(each => each is Store or DeclareArray or DeclareSlice);
        facts.RemoveWhere(fact =>
            fact.Nodes().Any(node => locals.Contains(node) || (stores && node is Element { Array: not Arrays.State })));
    }

    private bool Restricts(Expression node) => node switch
    {
        Conditional choice => Restricts(choice.Condition)
            || Assuming(choice.Condition, true, () => Restricts(choice.WhenTrue)).Result
            || Assuming(choice.Condition, false, () => Restricts(choice.WhenFalse)).Result,
        Binary { Operator: "&&" or "||" } logical =>
            Restricts(logical.Left) || Assuming(logical.Left, logical.Operator == "&&", () => Restricts(logical.Right)).Result,
        _ => (MayBeUndefined(node) && state.Varies(node)) || node.Operands.Any(Restricts),
    };

    // A logarithm is not finite at zero either, where a clamp would put it.
    private bool MayBeUndefined(Expression node) => node switch
    {
        Call { Function: "Sqrt" } => !IsNonNegative(node[0]),
        Call { Function: "Pow", Arguments: [_, RealConstant { Value: >= 0 and var power }] } =>
            power != Math.Floor(power) && !IsNonNegative(node[0]),
        Call { Function: "Pow" or "Log" or "Log2" or "Log10" or "LogP1" or "Asin" or "Acos" or "Acosh" or "Atanh" } or Uniform => true,
        _ => false,
    };

    private bool IsNonNegative(Expression node) => facts.Contains(node) || node switch
    {
        RealConstant constant => constant.Value >= 0,
        Call { Function: "Abs" or "Exp" or "Sqrt" or "Cosh" or "Hypot" } => true,
        Call { Function: "Max" } => node.Operands.Any(IsNonNegative),
        Call { Function: "Min" } => node.Operands.All(IsNonNegative),
        Call { Function: "Pow", Arguments: [_, RealConstant power] } when power.Value % 2 == 0 => true,
        Conditional choice => Assuming(choice.Condition, true, () => IsNonNegative(choice.WhenTrue)).Result
            && Assuming(choice.Condition, false, () => IsNonNegative(choice.WhenFalse)).Result,
        Binary { Operator: "*" } square when square.Left == square.Right => true,
        Binary { Operator: "+" or "*" or "/" } => node.Type == IrType.Real && node.Operands.All(IsNonNegative),
        _ => false,
    };

    // Gives the facts that hold after the action too, and leaves the present ones as they were.
    private (bool Result, HashSet<Expression> After) Assuming(Expression condition, bool holds, Func<bool> action)
    {
        HashSet<Expression> before = facts;
        facts = [.. before, .. Implied(condition, holds)];
        bool result = action();
        (HashSet<Expression> after, facts) = (facts, before);
        return (result, after);
    }

    // A comparison that fails on NaN proves nothing, but then the value was NaN before the root.
    private IEnumerable<Expression> Implied(Expression condition, bool holds) => condition switch
    {
        Unary { Operator: "!" } negation => Implied(negation.Operand, !holds),
        Binary logical when logical.Operator == (holds ? "&&" : "||") => logical.Operands.SelectMany(part => Implied(part, holds)),
        Binary { Operator: ">" or ">=" } test => holds ? AtLeast(test.Left, test.Right) : AtLeast(test.Right, test.Left),
        Binary { Operator: "<" or "<=" } test => holds ? AtLeast(test.Right, test.Left) : AtLeast(test.Left, test.Right),
        _ => [],
    };

    private Expression[] AtLeast(Expression larger, Expression smaller) =>
        IsNonNegative(smaller) ? [larger, Minus(larger, smaller)] : [Minus(larger, smaller)];
}
