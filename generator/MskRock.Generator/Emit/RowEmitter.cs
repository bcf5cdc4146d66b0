using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Rows;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a term as the runtime's <c>RowTerm</c>: for each part, a method that takes some turns, and one that traces them all.</summary>
internal sealed class RowEmitter(CodeWriter code, RowForm form)
{
    private const string Parameters = "in Turns turns, double t, ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> dx";
    private static readonly Uniform FirstRow = Integer("firstRow");
    private static readonly Uniform State = new(IrType.Argument, Arrays.State, []);

    public static SourceFile Emit(Problem problem, RowForms forms) => SourceFile.Create(
        problem.Host,
        "Rows",
        $"The terms of {problem.Host.DisplayName} for any range of rows, which the runtime spreads over threads and fuses with the stages.",
        code => forms.Terms.ForEach(term => code.Block(
            $"private sealed class {ClassOf(term.Name)}({problem.Host.FullName} problem) : RowTerm", new RowEmitter(code, term.Form).Emit)));

    /// <summary>The C# for the shape's <c>Rows</c>.</summary>
    public static string Shape(Problem problem, RowForms forms)
    {
        return $"new RowTerms({Term("Fast")}, {Term("Slow")}, {Term("Diffusion")}, MaySplit: {(problem.MaySplit ? "true" : "false")})";

        string Term(string name) => forms.Terms.Any(term => term.Name == name) ? $"new {ClassOf(name)}(this)" : "null";
    }

    private static string ClassOf(string term) => $"MskRock{term}Rows";

    private static Uniform Integer(string text) => new(IrType.Integer, text, []);

    private static Binary InOutput(Expression row) => new(IrType.Integer, "-", row, FirstRow);

    // Moves the stores, and the reads of the output in them, to the rows that the output holds.
    private static EquatableArray<Statement> Stored(IEnumerable<Statement> turn) => turn.Replace<Store>(store =>
    {
        (Expression row, IrType unsigned) = (InOutput(store.Index), new("uint"));
        var moved = new Store(Arrays.Output, row, Reading(store, new Element(Arrays.Output, row)));
        return [new If(new Binary(IrType.Boolean, "<", new Conversion(unsigned, row), new Conversion(unsigned, new Length(Arrays.Output))), [moved], [])];
    });

    // Vector code has one row for each turn, and hands it to the stage at the end of the turn.
    private static EquatableArray<Statement> Finished(EquatableArray<Statement> turn, Local sum)
    {
        Element held = new(Arrays.Output, Integer("(int)nextRow"));
        Invoke Finish(Expression value) => new("stage.Finish", [Integer("nextRow"), value]);
        return turn is [.., Store last] && turn.Flatten().OfType<Store>().Count() == 1
            ? [.. turn.Take(turn.Count - 1), Finish(Reading(last, held))]
            : [new Declare(sum, held), .. turn.Replace<Store>(store => [new Assign(sum, Reading(store, sum))]), Finish(sum)];
    }

    private static Expression Reading(Store store, Expression held) => store.Value.Substitute(node => node == new Element(Arrays.Output, store.Index) ? held : null);

    private static EquatableArray<Statement> WithCounters(IEnumerable<Statement> statements, string outer, string middle) =>
        statements.Substitute(node => node == Part.OuterCounters[0] ? Integer(outer) : node == Part.OuterCounters[1] ? Integer(middle) : null);

    private void Emit()
    {
        code.Line(TermEmitter.Hot);
        code.Block($"public override void Evaluate({Parameters}, in RowStage stage)", () => code.Block("switch (turns.Part)", () =>
        {
            for (int index = 0; index < form.Parts.Count; index++)
            {
                code.Line($"case {index}: Part{index}(turns, t, x, dW, dx, stage); break;");
            }

            code.Lines(form.Parts.Count == 0 ? "default: break;" : "");
        }));

        EquatableArray<Statement> control = form.Control.Replace<PartCall>(call => [new Invoke(
            $"this.TracePart{call.Index}",
            [new Uniform(IrType.Argument, "trace", []), .. Part.OuterCounters.Select((_, k) => call.Counters.ElementAtOrDefault(k) ?? (Expression)new IntegerConstant(0))])]);
        code.Block("public override void Trace(RowTrace trace)", () => Print(Slicing.Trim(new Skeleton(new(control), tellsReads: false).Of(control))));
        for (int index = 0; index < form.Parts.Count; index++)
        {
            Evaluation(index, form.Parts[index]);
            Trace(index, form.Parts[index]);
        }
    }

    private void Evaluation(int index, Part part)
    {
        CountedLoop? loop = part.Loop is null ? null : part.Loop with { Start = Integer("turns.Start"), Condition = new BooleanConstant(true) };
        part = (part with { Prelude = WithCounters(Checks.Remove(part.Prelude), "turns.Outer", "turns.Middle"), Loop = loop, Body = Checks.Remove(part.Body) }).Trimmed();
        code.Line(TermEmitter.Apart);
        code.Block($"private void Part{index}({Parameters}, RowStage stage)", () =>
        {
            var scalar = new StatementPrinter(code, NumberType.Scalar, new(part.Whole), new(), indicesAreSafe: false);
            code.Line("int firstRow = turns.FirstRow;");
            scalar.Print(part.Prelude);
            if (loop is null)
            {
                scalar.Print(Stored(part.Body));
                return;
            }

            string counter = Identifiers.OfLocal(loop.Counter.Name);
            code.Line($"int {counter} = turns.Start, endTurn = turns.End;");
            if (part.VectorBody is { } wide)
            {
                code.Gap();
                code.Block("if (turns.AreStraight)", () => Vectors(loop, counter, wide, part.Stencils));
            }

            code.Block($"for (; {counter} < endTurn; {(loop.Step == 1 ? counter + "++" : $"{counter} += {loop.Step}")})", () => scalar.Print(Stored(part.Body)));
        });
    }

    // Straight turns write one row each, and the output holds just those. Where there are no vectors of 512 bits, the JIT takes them in halves.
    private void Vectors(CountedLoop loop, string counter, EquatableArray<Statement> turn, EquatableArray<Stencil> stencils)
    {
        NumberType number = NumberType.Vector512;
        turn = [.. stencils.Select(each => new Invoke(each.Name + ".Move", [])), .. Slicing.Trim(Finished(turn, form.Total))];
        Print([.. stencils.Select(each => new Invoke($"RowStencil {each.Name} = new", [State, each.Centre, new Uniform(IrType.Integer, "dx.Length", [])]))]);
        var uniformity = new Uniformity([new Declare(loop.Counter, loop.Start), .. turn]);
        code.Block($"for (nuint nextRow = 0, wholeRows = (uint)dx.Length / 8 * 8; nextRow < wholeRows; nextRow += 8, {counter} += 8)", () =>
            new StatementPrinter(code, number, uniformity, new(number.Name) { IsOfRows = true }, indicesAreSafe: false).Print(turn));
    }

    private void Trace(int index, Part part)
    {
        var paths = new Uniformity(part.Whole);
        var skeleton = new Skeleton(paths);
        Statement turn = Skeleton.Tell("Turn", part.Loop?.Counter ?? (Expression)new IntegerConstant(0));
        EquatableArray<Statement> body =
        [
            turn, .. part.Stencils.Select(each => Skeleton.Tell("Around", each.Centre)),
            .. Slicing.Trim(new Skeleton(paths, part.VectorBody is null ? null : new(part)).Of(part.Body)),
        ];
        code.Line(TermEmitter.Hot);
        code.Block($"private void TracePart{index}(RowTrace trace, int outerTurn, int middleTurn)", () =>
        {
            code.Line($"trace.Begin({index}, outerTurn, middleTurn, hasVectors: {(part.VectorBody is null ? "false" : "true")});");
            EquatableArray<Statement> prelude = skeleton.Of(WithCounters(part.Prelude, "outerTurn", "middleTurn"));
            Print([.. prelude.Rewrite(same => same, each => each is If { Then.Count: 0, Else.Count: 0 } ? null : each), .. part.Loop is { } loop ? skeleton.Of(loop.Around(body)) : body]);
            code.Line("trace.End();");
        });
    }

    private void Print(EquatableArray<Statement> statements) =>
        new StatementPrinter(code, NumberType.Scalar, new(statements), new(), indicesAreSafe: false).Print(statements);
}
