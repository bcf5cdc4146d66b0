using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>One pass over memory, through the fast components or all. <see cref="Index"/> is the component.</summary>
internal sealed record ComponentLoop(bool IsFast, EquatableArray<Statement> Body) : Nest(Body)
{
    public static readonly Local Index = new(IrType.Integer, "i");
}

/// <summary>Part of a step as a method, which takes the plan, some numbers, spans to read and a vector to change.</summary>
internal sealed record Helper(
    string Name, EquatableArray<Local> Numbers, EquatableArray<string> Inputs, string Vector, EquatableArray<Statement> Body)
{
    /// <summary>Whether it is a loop from <see cref="StageFusion"/>, in which every index is a constant.</summary>
    public bool IsFused { get; init; }
}

/// <summary>Puts the remaining fields in spans. Neighbouring updates fuse into one pass over memory, and terms become calls.</summary>
/// <param name="analysis">The problem.</param>
/// <param name="work">Receives the spans that the plan must provide.</param>
/// <param name="prefix">Starts the names of the helpers for subroutines.</param>
/// <param name="stages">Names the helper that <see cref="StageFusion"/> may make.</param>
internal sealed class SpanPlacement(ProblemAnalysis analysis, List<string> work, string prefix, string stages)
{
    private readonly Dictionary<string, Helper> helpers = [];

    public IEnumerable<Helper> Helpers => helpers.Values;

    public EquatableArray<Statement> Place(IEnumerable<Statement> body) => analysis.AllInLocals ? [.. body] : Fuse(WithClears(body));

    private static bool Reads(Statement statement, Field field) => statement is Update update && update.Value.Nodes().Contains(field);

    private static Update Clear(Field field) => new(field, Notation.Zero);

    private bool NeedsClearing(Evaluate call) => !analysis.Overwrites(call.Term);

    // A term adds to an output that is zero. In a loop, the pass that last reads the output clears it for the next time round.
    private IEnumerable<Statement> WithClears(IEnumerable<Statement> block) => block.SelectMany(statement =>
    {
        if (statement is StageLoop whole && StageFusion.Suits(whole, analysis))
        {
            return [Outline(StageFusion.Fuse(whole, analysis))];
        }

        if (statement is not StageLoop loop)
        {
            return statement is Evaluate call && NeedsClearing(call) ? [Clear(call.Result), call] : (Statement[])[statement];
        }

        List<Statement> body = [.. loop.Body];
        List<Field> outputs = [.. body.OfType<Evaluate>().Where(NeedsClearing).Select(call => call.Result)];
        outputs.ForEach(output => body.Insert(body.FindLastIndex(each => Reads(each, output)) + 1, Clear(output)));
        return [.. outputs.Select(Clear), loop with { Body = [.. body] }];
    });

    private EquatableArray<Statement> Fuse(IEnumerable<Statement> block)
    {
        List<Statement> result = [];
        List<Update> run = [];
        foreach (Statement? statement in block.Append(null))
        {
            if (run.Count > 0 && (statement as Update)?.IsFast != run[0].IsFast)
            {
                result.Add(Loop(run));
                run.Clear();
            }

            if (statement is Update update)
            {
                run.Add(update);
            }
            else if (statement is not (null or Output))
            {
                result.Add(Lower(statement));
            }
        }

        return [.. result];
    }

    private Statement Lower(Statement statement) => statement switch
    {
        Evaluate call => new Invoke(call.Term.Name,
        [
            .. call.Term.TakesTime ? [call.Time] : (Expression[])[],
            Argument(call.Point),
            .. analysis.TakesIncrements(call.Term) ? [Argument(Field.Increments)] : (Expression[])[],
            Argument(call.Result),
        ]),
        Subroutine part => Outline(part),
        StageLoop loop => loop with { Body = Fuse(loop.Body) },
        StepLoop loop => loop with { Body = Place(loop.Body) },
        If branch => new If(branch.Condition, Place(branch.Then), Place(branch.Else)),
        _ => statement,
    };

    // The first stage and the later ones call one method, which takes its names from the later ones.
    private Invoke Outline(Subroutine part)
    {
        EquatableArray<Local> numbers = analysis.Fast!.TakesTime ? [(Local)Plan.Eta, (Local)part.Time] : [(Local)Plan.Eta];
        return Call(new Helper(prefix + part.Name, numbers, [SpanOf(part.Point)], SpanOf(part.Vector), Place(part.Body)));
    }

    // In a method that calls others, the JIT would keep the loop's vectors on the stack.
    private Invoke Outline(Statement[] fused)
    {
        List<Expression> nodes = [.. fused.Nodes()];
        List<string> spans =
            [.. nodes.OfType<Element>().Select(element => element.Array).Except([ClosedForm.Matrices, Field.End.Span]).Where(span => BindingCalls.FieldOf(span) is null)];
        List<string> inputs = [.. spans.Intersect(new[] { Field.Start, Field.Noise, Field.NoiseDrift }.Select(field => field.Span))];
        work.AddRange([.. spans.Except(inputs).Except(work)]);
        bool isTimed = analysis.Fast is { UsesTime: true } || analysis.Slow is { UsesTime: true };
        EquatableArray<Local> numbers = isTimed ? [(Local)Plan.Tau, (Local)Plan.StepTime] : [(Local)Plan.Tau];
        return Call(new Helper(stages, numbers, [.. inputs], Field.End.Span, [.. fused]) { IsFused = true });
    }

    private Invoke Call(Helper helper)
    {
        helpers[helper.Name] = helper;
        return new Invoke(helper.Name, [Argument("plan"), .. helper.Numbers, .. helper.Inputs.Select(Argument), Argument(helper.Vector)]);
    }

    // A value that the same pass reads again is kept in a local.
    private Statement Loop(List<Update> run)
    {
        Dictionary<Expression, Declare> numbers = [];
        Dictionary<string, Local> kept = [];
        List<Statement> body = [];
        for (int at = 0; at < run.Count; at++)
        {
            Field target = run[at].Target;
            Expression value = run[at].Value.Substitute(Read);
            if (run.Skip(at + 1).Any(later => Reads(later, target)) || kept.ContainsKey(target.Span))
            {
                var local = new Local(IrType.Real, target.Span + "Here");
                body.Add(kept.ContainsKey(target.Span) ? new Assign(local, value) : new Declare(local, value));
                value = kept[target.Span] = local;
            }

            body.AddRange(target.Extent == Extent.OnePass ? [] : [new Store(SpanOf(target), ComponentLoop.Index, value)]);
        }

        var loop = new ComponentLoop(run[0].IsFast, [.. body]);
        return numbers.Count == 0 ? loop : new Block([.. numbers.Values, loop]);

        // The JIT would read a coefficient again after each store, and one that is kept across a call from the stack.
        Local Number(string name, Expression value) =>
            (numbers[value] = new Declare(new Local(IrType.Real, name + "Here"), value)).Local;

        Expression Read(Expression leaf) => leaf switch
        {
            Coefficient number => Number(number.Row + number.Name, number),
            Local { Definition: Coefficient or Binary { Left: Coefficient } } named => Number(named.Name, named.Definition),
            Field field => kept.TryGetValue(field.Span, out Local? local) ? local : new Element(SpanOf(field), ComponentLoop.Index),
            _ => leaf,
        };
    }

    private static Uniform Argument(string name) => new(IrType.Argument, name, []);

    private Uniform Argument(Field field) => Argument(SpanOf(field));

    private string SpanOf(Field field)
    {
        if (!field.IsArgument && !work.Contains(field.Span))
        {
            work.Add(field.Span);
        }

        return field.Span;
    }
}
