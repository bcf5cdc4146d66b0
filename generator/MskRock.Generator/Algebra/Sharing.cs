using MskRock.Generator.Ir;

namespace MskRock.Generator.Algebra;

/// <summary>Makes expressions fit to print. A value that is used twice, or would nest too deeply, is kept in a variable.</summary>
/// <param name="roots">Every expression that will be asked for, once for each use.</param>
/// <param name="read">What to read for a value that is at hand without computing it, or else null. A condition may be held as 1 or 0.</param>
/// <param name="keep">Stores a value, and returns the expression that reads it.</param>
internal sealed class Sharing(
    IReadOnlyList<Expression> roots, Func<Expression, Expression?> read, Func<Expression, Expression, Expression> keep)
{
    private const int LargestTree = 12;

    private readonly HashSet<Expression> shared = FindShared(roots, node => !IsLeaf(node) && read(node) is null);
    private readonly Dictionary<Expression, (Expression Expression, int Size)> built = [];

    public Expression Express(Expression node) => AsReal(Build(node).Expression);

    public Expression ExpressCondition(Expression condition) => Build(condition).Expression;

    /// <summary>The value as a variable or something as simple, to be read several times.</summary>
    public Expression Keep(Expression node) =>
        AsReal(Build(node) is { Size: > 0 } tree ? Remember(node, tree.Expression).Expression : Build(node).Expression);

    private static bool IsLeaf(Expression node) => node is Element || node.Operands.Count == 0;

    private static HashSet<Expression> FindShared(IReadOnlyList<Expression> roots, Func<Expression, bool> isComputed)
    {
        // One quick operation on values at hand costs less to repeat than to keep through a long body.
        bool IsCheap(Expression node) =>
            node is not (Binary { Operator: "/" or "%" } or Call or ModelParameter) && !node.Operands.Any(isComputed);
        IEnumerable<Expression> uses = roots.Closure(isComputed).Where(isComputed).SelectMany(node => node.Operands).Concat(roots);
        IEnumerable<Expression> repeated = uses.GroupBy(node => node).Where(group => group.Count() > 1).Select(group => group.Key);
        return [.. repeated.Where(node => isComputed(node) && !IsCheap(node))];
    }

    private static Expression AsReal(Expression value) =>
        value.Type == IrType.Real ? value : new Conditional(value, RealConstant.Of(1), RealConstant.Of(0));

    private static Expression Like(Expression node, Expression held) =>
        node.Type == IrType.Boolean && held.Type == IrType.Real ? new Binary(IrType.Boolean, "!=", held, RealConstant.Of(0)) : held;

    // Operands go first and from the left, in a loop, since a graph may be far deeper than the stack.
    private (Expression Expression, int Size) Build(Expression root)
    {
        for (Stack<Expression> pending = new([root]); pending.Count > 0;)
        {
            Expression node = pending.Peek();
            if (built.ContainsKey(node))
            {
                pending.Pop();
            }
            else if (read(node) is { } atHand)
            {
                built[node] = (Like(node, atHand), 0);
            }
            else if (!IsLeaf(node) && node.Operands.FirstOrDefault(operand => !built.ContainsKey(operand)) is { } next)
            {
                pending.Push(next);
            }
            else
            {
                built[node] = IsLeaf(node) ? (node is Missing ? RealConstant.Of(double.NaN) : node, 0) : Combine(node);
            }
        }

        return built[root];
    }

    private (Expression Expression, int Size) Combine(Expression node)
    {
        // Keeping a parameter is what lets the user's value replace the file's.
        if (node is ModelParameter)
        {
            return Remember(node, built[node[0]].Expression);
        }

        Expression expression = node.WithOperands(operand => built[operand].Expression);
        int size = 1 + node.Operands.Sum(operand => built[operand].Size);
        return size > LargestTree || shared.Contains(node) ? Remember(node, expression) : (expression, size);
    }

    private (Expression Expression, int Size) Remember(Expression node, Expression value) =>
        built[node] = (Like(node, keep(node, AsReal(value))), 0);
}
