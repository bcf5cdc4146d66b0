using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Analysis;

/// <summary>Decides whether a drift is A·x + b(t) with a constant A, whose spectral radius need be found only once.</summary>
internal sealed class Linearity(Func<string, string> whole)
{
    // Locals and local arrays, by the most that is ever assigned to them.
    private readonly Dictionary<string, Dependence> known = new() { [Arrays.State] = Dependence.Affine };
    private readonly ExpressionGraph graph = new();
    private bool changed = true;

    private enum Dependence
    {
        None,
        TimeOnly,
        Affine,
        Other,
    }

    public static bool HasConstantJacobian(IReadOnlyList<Statement> body)
    {
        var analysis = new Linearity(body.WholeArrays());
        List<Statement> statements = [.. body.Flatten()];
        while (analysis.changed)
        {
            analysis.changed = false;
            statements.ForEach(analysis.Visit);
        }

        return analysis.Known(Arrays.Output) != Dependence.Other;
    }

    private static Dependence Most(Dependence left, Dependence right) => left > right ? left : right;

    private void Visit(Statement statement)
    {
        (string name, Dependence dependence) = statement switch
        {
            Declare declare => (declare.Local.Name, Of(declare.Value)),
            Assign assign => (assign.Local.Name, Of(assign.Value)),
            Store store when Of(store.Index) == Dependence.None => (whole(store.Array), Of(store.Value)),
            _ => (Arrays.Output, statement.Operands().All(operand => Of(operand) == Dependence.None) ? Dependence.None : Dependence.Other),
        };
        if (dependence > Known(name))
        {
            (known[name], changed) = (dependence, true);
        }
    }

    private Dependence Known(string name) => known.TryGetValue(name, out Dependence dependence) ? dependence : Dependence.None;

    private Dependence Of(Expression expression)
    {
        Dependence[] operands = [.. expression.Operands.Select(Of)];
        Dependence most = operands.Aggregate(Dependence.None, Most);
        return expression switch
        {
            Time => Dependence.TimeOnly,
            Local local => Known(local.Name),
            Element element => most == Dependence.None ? Known(whole(element.Array)) : Dependence.Other,
            _ when most != Dependence.Affine => most,
            _ when Derivatives.MayJump(expression) => Dependence.Other,
            _ => Enumerable.Range(0, operands.Length).All(i => operands[i] != Dependence.Affine || IsConstant(graph.Partial(expression, i)))
                ? Dependence.Affine
                : Dependence.Other,
        };
    }

    private bool IsConstant(Expression slope) => slope.Nodes().All(node => node switch
    {
        Local local => Known(local.Name) == Dependence.None,
        Element element => Known(whole(element.Array)) == Dependence.None,
        _ => node is not Time,
    });
}
