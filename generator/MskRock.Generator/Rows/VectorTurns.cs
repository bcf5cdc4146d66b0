using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>
/// Puts consecutive turns of a loop on the lanes of a vector. Its integers stay those of the first lane. That is right wherever all turns
/// take the same branches and their indices rise evenly, and the trace finds where they do.
/// </summary>
internal static class VectorTurns
{
    private static readonly string[] ArraysOfReals = ["double[]", "global::System.ReadOnlySpan<double>", "global::System.Span<double>"];

    /// <summary>The part itself, or else parts with vector code that do the same.</summary>
    public static IReadOnlyList<Part> Find(Part part)
    {
        var facts = new TurnFacts(part);
        List<Expression?> offsets = [.. part.Body.Flatten().OfType<Store>().Select(store => facts.OffsetOf(store.Index)).Distinct()];
        if (part.Loop!.Step != 1 || offsets.Contains(null) || offsets.Select(Guess).Distinct().Count() < offsets.Count)
        {
            return [part];
        }

        // One loop for each offset. A row gets its terms in the same order as before if the largest offset goes first.
        offsets = [.. offsets.OrderByDescending(Guess)];
        List<Part> parts = [.. offsets.Select((offset, k) => (part with
        {
            Prelude = [.. part.Prelude, .. offsets.Skip(k + 1).Take(1).SelectMany(next => RequireOrder(offset!, next!))],
            Body = part.Body.Replace<Store>(store => facts.OffsetOf(store.Index) == offset ? [store] : []),
        }).Trimmed()).Select(each => each with { VectorBody = Widen(each) })];
        return parts.All(each => each.VectorBody is not null) ? parts : [part];

        double Guess(Expression? offset) => TurnFacts.Guess(offset!, part.Prelude);

        static Statement[] RequireOrder(Expression first, Expression second) =>
            first.Nodes().Concat(second.Nodes()).All(node => node is IntegerConstant or Binary) ? [] : [Checks.Require(new Binary(IrType.Boolean, ">", first, second))];
    }

    /// <summary>The array of a lookup that vector code loads as a whole vector, if the expression is one.</summary>
    public static Local? ArrayOf(Expression expression, TurnFacts facts) =>
        expression is Uniform { Format: "{0}[{1}]", Arguments: [Local array, var index] }
        && ArraysOfReals.Contains(array.Type.Name) && !facts.IsInner(array) && index.Type == IrType.Integer && facts.Moves(index)
            ? array
            : null;

    /// <summary>Whether such a lookup may rise by more than one a turn, as the entries of sparse rows do.</summary>
    public static bool IsStrided(Expression lookup, TurnFacts facts) => facts.OffsetOf(lookup[1]) is null;

    private static EquatableArray<Statement>? Widen(Part part)
    {
        (var facts, var paths, bool fits) = (new TurnFacts(part), new Uniformity(part.Whole), true);
        EquatableArray<Statement> body = Checks.Remove(part.Body).Substitute(Wide);
        return fits && new Uniformity([new Declare(part.Loop!.Counter, part.Loop.Start), .. body]).Obstacle is null
            && !part.Body.Flatten().OfType<While>().SelectMany(loop => loop.Condition.Nodes()).Any(node => node.Type == IrType.Real && facts.Moves(node)) ? body : null;

        Expression? Wide(Expression node)
        {
            // The vector functions round otherwise than the library, which computes what no path changes.
            bool isRowsOwn = node.Type == IrType.Real && facts.Moves(node) && !paths.Varies(node);
            fits &= !(isRowsOwn && node is Call call && MathFunctions.Find(call.Function, call.Arguments.Count)!.IsOwn);
            switch (node)
            {
                case Time:
                    return Broadcast(new Uniform(IrType.Real, "t", []));
                case Local local when paths.Varies(local) && !facts.IsInner(local):
                    return Broadcast(local);
                case Element element when !facts.Moves(element.Index):
                    return Broadcast(new Uniform(IrType.Real, element.Array + "[{0}]", [element.Index]));
                case Uniform when ArrayOf(node, facts) is { } array:
                    Expression index = node[1].Substitute(Wide);
                    return new Element(array.Name, IsStrided(node, facts) ? new Uniform(IrType.Integer, "{0}, turns.Stride", [index]) : index);
                case Conversion when isRowsOwn && node[0].Type == IrType.Integer:
                    return new Binary(IrType.Real, "+", Broadcast(node.WithOperands(each => each.Substitute(Wide))), new Coefficient("Vector512<double>", "Indices"));
                case Uniform or Conversion when isRowsOwn && (node is Uniform || node[0].Type != IrType.Real):
                    fits = false;
                    return node;
                default:
                    return null;
            }
        }

        static Call Broadcast(Expression value) => new(value.Type, KernelFunctions.Broadcast, [value]);
    }
}
