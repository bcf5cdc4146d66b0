using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Algebra;

/// <summary>Evaluates a model's expressions at build time, at one state after another, under the file's own parameters.</summary>
internal sealed class Evaluator
{
    private readonly List<Expression> nodes;
    private readonly Dictionary<Expression, int> positions = [];
    private readonly (int First, int Second, int Third)[] operands;

    public Evaluator(IEnumerable<Expression> roots)
    {
        nodes = roots.Closure(Walk.IsVaryingOperation);
        nodes.ForEach(node => positions[node] = positions.Count);
        operands = [.. nodes.Select(node => (Operand(node, 0), Operand(node, 1), Operand(node, 2)))];
        Values = [.. nodes.Select(node => node.Nominal)];

        int Operand(Expression node, int index) =>
            Walk.IsVaryingOperation(node) && index < node.Operands.Count ? positions[node[index]] : 0;
    }

    /// <summary>The values at the last state, by <see cref="PositionOf"/>.</summary>
    public double[] Values { get; }

    /// <summary>The place of a root, or of something that a root is computed from.</summary>
    public int PositionOf(Expression node) => positions[node];

    public void MoveTo(double time, double[] state)
    {
        Cancellation.Check();
        for (int i = 0; i < Values.Length; i++)
        {
            (int first, int second, int third) = operands[i];
            Values[i] = nodes[i] switch
            {
                { Varies: false } => Values[i],
                Element component => state[component.Slot],
                Time => time,
                var operation => Arithmetic.Evaluate(operation, Values[first], Values[second], Values[third]),
            };
        }
    }
}
