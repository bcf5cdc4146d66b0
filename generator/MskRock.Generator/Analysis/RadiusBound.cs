using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Analysis;

/// <summary>
/// A bound on a small drift's spectral radius, from its Jacobian J. The radius of J is at most that of |J|, the matrix of its entries'
/// magnitudes, which is the largest among the blocks of components that feed back on each other. Units do not change it.
/// </summary>
internal sealed class RadiusBound
{
    // Beyond these, estimating the radius is as quick, and the build is quicker.
    private const int MostFeedback = 32, MostNodes = 600;

    // Keeps the weights positive where a row of J happens to be zero.
    private const double LeastWeight = 1e-200;
    private readonly ExpressionGraph g;
    private readonly Dictionary<int, Dictionary<int, Expression>> rows;

    private RadiusBound(Outputs outputs, int[] feedback)
    {
        g = outputs.Graph;
        Dictionary<int, Dictionary<int, Expression>> columns = feedback.ToDictionary(j => j, j => outputs.Slopes(i => i == j ? 1 : 0));
        rows = feedback.ToDictionary(i => i, i => feedback.Where(j => !columns[j][i].Is(0)).ToDictionary(j => j, j => Magnitude(columns[j][i])));
        Value = Largest(StrongComponents.Of(feedback, i => rows[i].Keys).Select(OfBlock));
    }

    public Expression Value { get; }

    /// <summary>The bound as the body of a term with one output.</summary>
    public EquatableArray<Statement> Body() => Outputs.ToBody([(0, Value)]);

    /// <summary>Null if the term is large, or its derivatives cannot be trusted to exist or to be safe to evaluate.</summary>
    public static RadiusBound? Of(TermAnalysis term)
    {
        if (term is not { Unrolled: { } body, Reads: { } reads, Writes: { } writes } || !Outputs.CanExpress(term))
        {
            return null;
        }

        int[] feedback = [.. reads.Intersect(writes)];
        RadiusBound? bound = feedback.Length > MostFeedback || term.Operations > MostNodes ? null : new(new Outputs(body, new()), feedback);
        return bound?.Nodes().Count <= MostNodes ? bound : null;
    }

    /// <summary>Whether it depends on the time, or on any of some components.</summary>
    public bool Follows(Func<int, bool> moves) => Value.Reads(Inputs.Time) || Nodes().OfType<Element>().Any(element => moves(element.Slot));

    private List<Expression> Nodes() => new[] { Value }.Closure(_ => true);

    private Expression Magnitude(Expression slope) => slope is Unary negation ? Magnitude(negation.Operand) : g.Call("Abs", slope);

    private Expression Largest(IEnumerable<Expression> values) =>
        values.Where(value => !value.Is(0)).Distinct().DefaultIfEmpty(g.Zero).Aggregate((most, value) => g.Call("Max", most, value));

    private Expression Entry(int i, int j) => rows[i].TryGetValue(j, out Expression? entry) ? entry : g.Zero;

    private Expression OfBlock(List<int> block) => block switch
    {
        [int i] => Entry(i, i),
        [int i, int j] => OfTwo(Entry(i, i), g.Multiply(Entry(i, j), Entry(j, i)), Entry(j, j)),
        _ => OfMany(block),
    };

    private Expression OfTwo(Expression first, Expression coupling, Expression second)
    {
        Expression half = g.Constant(0.5), gap = g.Multiply(half, g.Subtract(first, second));
        return g.Add(g.Multiply(half, g.Add(first, second)), g.Call("Sqrt", g.Add(g.Multiply(gap, gap), coupling)));
    }

    // For any positive v, no eigenvalue of |J|² exceeds the largest ratio of |J|²·v to v (Collatz). That is tight once v has the
    // components' own scales, which takes as many products as the longest way between two of them has links.
    private Expression OfMany(List<int> block)
    {
        Dictionary<int, Expression> Times(Dictionary<int, Expression> v) => block.ToDictionary(
            i => i, i => rows[i].Where(entry => v.ContainsKey(entry.Key)).Aggregate(g.Zero, (sum, entry) => g.Add(sum, g.Multiply(entry.Value, v[entry.Key]))));
        Dictionary<int, Expression> weights = block.ToDictionary(i => i, _ => g.One);
        Dictionary<int, HashSet<int>> reached = block.ToDictionary(i => i, i => new HashSet<int> { i });
        while (reached.Values.Any(set => set.Count < block.Count))
        {
            weights = Times(weights);
            reached = block.ToDictionary(i => i, i => new HashSet<int>(rows[i].Keys.Where(block.Contains).SelectMany(j => reached[j])) { i });
        }

        weights = block.ToDictionary(i => i, i => g.Add(weights[i], g.Constant(LeastWeight)));
        Dictionary<int, Expression> twice = Times(Times(weights));
        return g.Call("Sqrt", Largest(block.Select(i => g.Divide(twice[i], weights[i]))));
    }
}
