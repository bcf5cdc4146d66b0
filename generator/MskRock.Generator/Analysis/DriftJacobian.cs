using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>The Jacobian of the whole drift, for the linearly implicit scheme: its pattern, and code for its entries.</summary>
internal sealed class DriftJacobian
{
    // Beyond these, the code would slow the build, and a factorization would seldom pay.
    private const int MostComponents = 256, MostOperations = 12_000, MostDerivatives = 60_000;

    // The JIT optimizes only methods of moderate length.
    private const int NodesOfAPart = 300;
    private readonly List<Expression> entries;

    private DriftJacobian(List<SortedDictionary<int, Expression>> rows)
    {
        (Rows, entries) = ([.. rows.Select(row => row.Keys.ToArray())], [.. rows.SelectMany(row => row.Values)]);
        Parts = [.. Cut().Select(part => Outputs.ToBody([.. part.Select(k => (k, entries[k]))]))];
        Operations = entries.Count + Parts.Sum(part => part.Nodes().Sum(Arithmetic.CostOf));
    }

    /// <summary>For each component of the drift, those of the state that it depends on.</summary>
    public IReadOnlyList<int[]> Rows { get; }

    /// <summary>Bodies that each store some of the entries, which are numbered row by row.</summary>
    public IReadOnlyList<EquatableArray<Statement>> Parts { get; }

    public int Operations { get; }

    /// <summary>Null if the problem is large, or a drift cannot be differentiated.</summary>
    public static DriftJacobian? Of(int? dimension, IReadOnlyList<TermAnalysis> drifts)
    {
        if (dimension is not <= MostComponents || drifts.Count == 0 || !drifts.All(Outputs.CanExpress) || drifts.Sum(term => term.Operations) > MostOperations)
        {
            return null;
        }

        var g = new ExpressionGraph();
        List<SortedDictionary<int, Expression>> rows = [.. Enumerable.Range(0, dimension.Value).Select(_ => new SortedDictionary<int, Expression>())];
        List<KeyValuePair<int, Expression>> outputs = [.. drifts.SelectMany(term => new Outputs(term.Outline, g).Values)];
        if (Gradients(g, outputs.Select(output => output.Value)) is not { } gradients)
        {
            return null;
        }

        foreach (KeyValuePair<int, Expression> output in outputs.Where(each => gradients.ContainsKey(each.Value)))
        {
            foreach (KeyValuePair<int, Expression> slope in gradients[output.Value])
            {
                rows[output.Key][slope.Key] = g.Add(rows[output.Key].TryGetValue(slope.Key, out Expression? other) ? other : g.Zero, slope.Value);
            }
        }

        return new DriftJacobian(rows) is { Operations: <= MostOperations } jacobian ? jacobian : null;
    }

    // For each value that reads the state, its derivatives that are not zero. Null if they are too many.
    private static Dictionary<Expression, Dictionary<int, Expression>>? Gradients(ExpressionGraph g, IEnumerable<Expression> values)
    {
        (Dictionary<Expression, Dictionary<int, Expression>> gradients, int count) = ([], 0);
        foreach (Expression node in values.Closure(each => each.Reads(Inputs.Element) && each is not Element).Where(each => each.Reads(Inputs.Element)))
        {
            Expression Slope(Expression operand, int slot) =>
                gradients.TryGetValue(operand, out Dictionary<int, Expression>? known) && known.TryGetValue(slot, out Expression? slope) ? slope : g.Zero;
            gradients[node] = node is Element element ? new() { [element.Slot] = g.One }
                : node.Operands.Where(gradients.ContainsKey).SelectMany(operand => gradients[operand].Keys).Distinct()
                    .Select(slot => (Slot: slot, Value: g.Chain(node, operand => Slope(operand, slot))))
                    .Where(each => !each.Value.Is(0)).ToDictionary(each => each.Slot, each => each.Value);
            if ((count += gradients[node].Count) > MostDerivatives)
            {
                return null;
            }
        }

        return gradients;
    }

    // What two parts share, each computes for itself.
    private IEnumerable<List<int>> Cut()
    {
        (List<int> part, HashSet<Expression> nodes) = ([], []);
        for (int k = 0; k < entries.Count; k++)
        {
            part.Add(k);
            nodes.UnionWith(new[] { entries[k] }.Closure(node => !nodes.Contains(node) && node is not (Element or Uniform)));
            if (nodes.Count + part.Count >= NodesOfAPart || k == entries.Count - 1)
            {
                yield return part;
                (part, nodes) = ([], []);
            }
        }
    }
}
