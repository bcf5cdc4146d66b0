using MskRock.Generator.Algebra;
using MskRock.Generator.Analysis;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;
using MskRock.Generator.Networks.Lowering;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits the rate of one channel, by its number. In a large network, channels of one shape share a method over a table.</summary>
internal sealed class JumpRatesEmitter(CodeWriter code, LoopTables tables, Func<Expression, Expression?> readConstant)
{
    private const int MostWithoutTable = 128;
    private const string Parameters = "double t, ReadOnlySpan<double> x";
    private static readonly Local Row = new(IrType.Integer, "row");
    private static readonly ScalarPrinter Plain = new(new Bindings());

    public void Emit(IReadOnlyList<JumpChannel> channels)
    {
        bool hasTable = channels.Count > MostWithoutTable;
        List<List<(FluxShape Shape, int Channel)>> groups = [.. channels
            .Select((each, j) => (Shape: new FluxShape(each.Flux with { Changes = [] }, literalsDiffer: true), j))
            .GroupBy(each => (object?)(hasTable ? each.Shape.Key : null) ?? each.j, (_, same) => same.ToList())];
        int start = tables.Rows.Count;
        tables.Rows.AddRange(new int[hasTable ? channels.Count : 0]);
        code.Line(TermEmitter.Hot);
        code.Block($"public double Rate(int channel, {Parameters})", () =>
        {
            if (hasTable)
            {
                code.Comment("A channel's row holds its shape, and then what it reads.");
                code.Line($"int row = {Plain.Print(tables.Row(Plus(new Local(IrType.Integer, "channel"), start)))};");
            }

            code.Block($"return {(hasTable ? Plain.Print(tables.Row(Row)).Text : "channel")} switch", () =>
            {
                Enumerable.Range(0, groups.Count).ToList().ForEach(k => code.Line($"{k} => Rate{k}({(hasTable ? "row, " : "")}t, x),"));
                code.Line("_ => double.NaN,");
            }, "};");
        });
        for (int k = 0; k < groups.Count; k++)
        {
            (List<(FluxShape Shape, int Channel)> same, FluxShape first) = (groups[k], groups[k][0].Shape);
            int[] columns = [.. Enumerable.Range(0, first.Leaves.Count).Where(i => same.Any(each => each.Shape.Leaves[i] != first.Leaves[i]))];
            foreach ((FluxShape shape, int channel) in hasTable ? same : [])
            {
                tables.Rows[start + channel] = tables.Rows.Count;
                tables.Rows.Add(k);
                Array.ForEach(columns, i => tables.Add(shape.Leaves[i]));
            }

            code.Comment((same.Count > 1 ? $"{same.Count} channels such as " : "") + first.Flux.Label);
            code.Block($"private double Rate{k}({(hasTable ? "int row, " : "")}{Parameters})", () =>
                Body(first.Flux.Rate, columns.Select((i, column) => (first.Leaves[i], column)).ToDictionary(each => each.Item1, each => each.column + 1)));
        }
    }

    private static Expression Plus(Expression position, int offset) =>
        offset == 0 ? position : new Binary(IrType.Integer, "+", position, new IntegerConstant(offset));

    private void Body(Expression rate, Dictionary<Expression, int> columns)
    {
        List<Statement> body = [];
        Expression? Read(Expression node) => !columns.TryGetValue(node, out int column) ? readConstant(node)
            : node is Element element ? new Element(element.Array, tables.Row(Plus(Row, column)))
            : tables.Constant(tables.Row(Plus(Row, column)));
        Expression result = new Sharing([rate], Read, (_, value) =>
        {
            var local = new Local(IrType.Real, $"value{body.Count}");
            body.Add(new Declare(local, value));
            return local;
        }).Express(rate);
        var printer = new StatementPrinter(code, NumberType.Scalar, new Uniformity(body), new Bindings(), indicesAreSafe: true);
        printer.Print(body);
        code.Line($"return {printer.Expressions.Print(result)};");
    }
}
