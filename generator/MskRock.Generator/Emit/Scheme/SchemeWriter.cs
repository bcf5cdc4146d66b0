using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;

namespace MskRock.Generator.Emit.Scheme;

/// <summary>The vocabulary in which the scheme is written once, whatever the number type and wherever the vectors live.</summary>
internal sealed class SchemeWriter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    public CodeWriter Code => code;

    public NumberType Number => number;

    public ProblemAnalysis Analysis => analysis;

    public Components All => new(analysis.AllInLocals ? [.. Enumerable.Range(0, analysis.Problem.Dimension.Constant!.Value)] : null);

    public Components Fast => new(analysis.InnerInLocals ? analysis.Fast!.Touched : null, InFastRuns: true);

    public void Let(string name, string value) => code.Line($"{number.Name} {name} = {value};");

    /// <summary>A time that does not look across a breakpoint.</summary>
    public string Clamped(string time) => analysis.Terms.Any(term => term.UsesTime)
        ? $"{number.Class}.MinNative({number.Class}.MaxNative({time}, {number.Broadcast("plan.Earliest")}), {number.Broadcast("plan.Latest")})"
        : time;

    /// <summary>Gives spans their constant length, if there is one, so that the JIT drops their bounds checks.</summary>
    public void FixLengths(params string[] spans)
    {
        if (analysis.Problem.Dimension.Constant is int dimension)
        {
            Write(spans.Select(span => $"{span} = {span}.Slice(0, {dimension});"));
        }
    }

    /// <summary>Declares a vector: locals, which their first assignment will declare, or one of the plan's work vectors.</summary>
    public Field Declare(string name, bool inLocals, int workVector)
    {
        if (!inLocals)
        {
            code.Line($"Span<{number.Name}> {name} = plan.Work<{number.Name}>({workVector}).Slice(0, x.Length);");
        }

        return new Field(name, inLocals);
    }

    /// <summary>Applies some statements to each component, in one pass over memory.</summary>
    public void ForEach(Components components, Func<Cursor, IEnumerable<string?>> statements)
    {
        if (components.Listed is { } listed)
        {
            listed.ToList().ForEach(i => Write(statements(At(i))));
        }
        else if (components.InFastRuns)
        {
            code.Block("foreach (ComponentRun run in plan.FastRuns)", () => Loop("run.Start", "run.End", statements));
        }
        else if (number.IsVector)
        {
            Loop("0", "x.Length", statements);
        }
        else
        {
            code.Block(null, () => Loop("0", "x.Length", statements));
        }
    }

    public Cursor At(int component) => new(field => field[component], number);

    public void Write(IEnumerable<string?> statements) => statements.OfType<string>().ToList().ForEach(code.Line);

    /// <summary>Computes what a pasted term keeps through a loop.</summary>
    public void Hoist(InlinedTerm term) => Printer(term, new Bindings()).Print(term.Invariants);

    /// <summary>Pastes a term's statements, and returns what prints its outputs.</summary>
    public Func<Expression, Code> Paste(InlinedTerm term, string time, Field state)
    {
        StatementPrinter printer = Printer(term, new Bindings(time, i => state[i]));
        printer.Print(term.Statements);
        return output => printer.Expressions.Print(output);
    }

    private StatementPrinter Printer(InlinedTerm term, Bindings bindings) => new(code, number, term.Uniformity, bindings, indicesAreSafe: true);

    // A scalar kernel has the lanes to spare, and spends them on neighbouring components.
    private void Loop(string start, string end, Func<Cursor, IEnumerable<string?>> statements)
    {
        var single = new Cursor(field => field.Name + "[i]", number);
        if (number.IsVector)
        {
            code.Block($"for (int i = {start}; i < {end}; i++)", () => Write(statements(single)));
            return;
        }

        code.Line($"int i = {start};");
        var wide = new Cursor(field => $"Lanes.At({field.Name}, i)", NumberType.Vector, widens: true);
        code.Block($"for (; i <= {end} - Vector<double>.Count; i += Vector<double>.Count)", () => Write(statements(wide)));
        code.Block($"for (; i < {end}; i++)", () => Write(statements(single)));
    }
}
