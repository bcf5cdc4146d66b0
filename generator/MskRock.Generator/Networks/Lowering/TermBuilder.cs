using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Lowering;

/// <summary>
/// Writes a sum of fluxes as small statements: each rate once, then added to or taken from its species. In a large network, fluxes of
/// one shape share a loop over a table, since megabytes of straight-line code take minutes to compile.
/// </summary>
/// <param name="g">The graph.</param>
/// <param name="readConstant">Reads a value that depends on parameters alone, and gives null for any other.</param>
/// <param name="tables">Receives the loops' rows.</param>
internal sealed class TermBuilder(ExpressionGraph g, Func<Expression, Expression?> readConstant, LoopTables tables)
{
    private const int MostWithoutLoops = 256;
    private const int ShortestLoop = 8;

    private int locals;

    public Term Build(IEnumerable<Flux> fluxes)
    {
        locals = 0;
        List<Flux> active = [.. fluxes.Where(flux => flux.Changes.Count > 0)];
        List<List<FluxShape>> loops = active.Count <= MostWithoutLoops ? [] : [.. active.Select(flux => new FluxShape(flux))
            .Where(shape => shape.Key is not null)
            .GroupBy(shape => shape.Key, (_, same) => same.ToList())
            .Where(same => same.Count >= ShortestLoop)];
        List<Flux> single = [.. active.Except(loops.SelectMany(same => same, (_, shape) => shape.Flux))];
        return new Term(null, WriteOut(single, []).Concat(loops.SelectMany(Loop)).ToEquatable());
    }

    private static bool IsSubtracted(Change change) =>
        change.Coefficient is Unary or RealConstant { Value: < 0 };

    private static Binary Plus(Expression position, int offset) => new(IrType.Integer, "+", position, new IntegerConstant(offset));

    private IEnumerable<Statement> Loop(List<FluxShape> same)
    {
        // The table starts with where it ends, so that the loop is not unrolled again.
        FluxShape first = same[0];
        int[] columns =
            [.. Enumerable.Range(0, first.Leaves.Count).Where(i => i == 0 || same.Any(shape => shape.Leaves[i] != first.Leaves[i]))];
        int start = tables.Rows.Count + 1;
        tables.Rows.Add(start + (same.Count * columns.Length));
        same.ForEach(shape => Array.ForEach(columns, i => tables.Add(shape.Leaves[i])));

        var row = new Local(IrType.Integer, $"row{locals++}");
        Dictionary<Expression, Expression> indices =
            columns.ToDictionary(i => first.Leaves[i], _ => (Expression)new Local(IrType.Integer, $"index{locals++}"));
        List<Statement> body =
        [
            .. columns.Select((i, column) => new Declare((Local)indices[first.Leaves[i]], tables.Row(Plus(row, column)))),
            .. WriteOut([first.Flux with { Label = "Such as " + first.Flux.Label }], indices),
            new Assign(row, Plus(row, columns.Length)),
        ];
        Binary IsInside(Expression position) => new(IrType.Boolean, "<", position, tables.Row(new IntegerConstant(start - 1)));

        // As one statement, the loop cannot be parted from its counter when the body is cut into methods.
        var begin = new IntegerConstant(start);
        return
        [
            new Comment($"{same.Count} reactions of one shape"),
            new If(IsInside(begin), [new Declare(row, begin), new While(IsInside(row), body.ToEquatable())], []),
        ];
    }

    /// <param name="fluxes">What to add to the output.</param>
    /// <param name="indices">The leaves that a loop takes from its table.</param>
    private List<Statement> WriteOut(List<Flux> fluxes, Dictionary<Expression, Expression> indices)
    {
        List<Statement> body = [];
        Expression Magnitude(Change change) => IsSubtracted(change) ? g.Negate(change.Coefficient) : change.Coefficient;
        Expression? Read(Expression node) => !indices.TryGetValue(node, out Expression? index) ? readConstant(node)
            : node is Element element ? new Element(element.Array, index)
            : tables.Constant(index);
        var builder = new Sharing([.. fluxes.SelectMany(flux => flux.Changes.Select(Magnitude).Append(flux.Rate))], Read, (_, value) =>
        {
            var local = new Local(IrType.Real, $"rate{locals++}");
            body.Add(new Declare(local, value));
            return local;
        });

        foreach (Flux flux in fluxes)
        {
            body.Add(new Comment(flux.Label));
            Expression rate = builder.Keep(flux.Rate);
            foreach (Change change in flux.Changes)
            {
                Expression index =
                    indices.TryGetValue(change.Component, out Expression? read) ? read : new IntegerConstant(change.Component.Slot);
                Expression amount = Magnitude(change).Is(1) ? rate : new Binary(IrType.Real, "*", builder.Express(Magnitude(change)), rate);
                var sum = new Binary(IrType.Real, IsSubtracted(change) ? "-" : "+", new Element(Arrays.Output, index), amount);
                body.Add(new Store(Arrays.Output, index, sum));
            }
        }

        return body;
    }
}
