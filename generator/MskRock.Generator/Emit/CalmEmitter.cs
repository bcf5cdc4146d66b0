using MskRock.Generator.Algebra;
using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits the test that spares a stepper's own step the runtime's examination: that no component grew much.</summary>
internal sealed class CalmEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    private readonly ExpressionGraph g = new();

    /// <summary>The call, for spans that hold the start, the end and the noise. It marks lanes by their sign in a vector kernel, and else a Boolean.</summary>
    public static string Call(NumberType number, ProblemAnalysis analysis, string spans) =>
        $"IsCalm({(Followers(analysis, new()).Count > 0 ? $"{number.Broadcast("t + h")}, h / plan.InnerLimit, " : "")}{spans})";

    public void Emit()
    {
        Dictionary<int, Expression> followers = Followers(analysis, g);
        List<Statement> statements = [.. Outputs.ToBody([.. followers.Select(each => (each.Key, each.Value))]).Select(statement =>
            statement is Store { Index: IntegerConstant index } store ? new Declare(Force(index.Value), store.Value) : statement)];
        Expression calm = g.True;
        for (int i = 0; i < analysis.Problem.Dimension.Constant; i++)
        {
            if (analysis.Moves(i))
            {
                statements.Add(new Declare(new Local(IrType.Real, $"most{i}"), Allowed(i, followers.ContainsKey(i))));
                calm = g.And(calm, g.Less(Size(Field.End.Span, i), statements[^1].Target()!));
            }
            else if (!number.IsVector)
            {
                // A component that no term moves need only be finite, which rows on lanes are known to be.
                calm = g.And(calm, g.LessOrEqual(Size(Arrays.State, i), Named("double.MaxValue")));
            }
        }

        EquatableArray<Statement> body = !number.IsVector ? [.. statements]
            : [.. statements, new Store(Arrays.Output, new IntegerConstant(0), g.Select(calm, g.Constant(-1), g.Zero))];
        body = number.IsPaired ? TwoVectors.Apply(body) : body;

        string input = $"ReadOnlySpan<{number.Item}>";
        string parameters = $"{(followers.Count > 0 ? $"{number.Name} t, double perRate, " : "")}{input} x, {input} {Field.End.Span}, {input} {Field.Noise.Span}";
        var printer = new StatementPrinter(code, number, new(body), new(), indicesAreSafe: true);
        code.Line($"/// <summary>Whether no component grew by much more than its noise{(followers.Count > 0 ? ", or than the way to where Fast holds it" : "")}.</summary>");
        code.Line(TermEmitter.Inline);
        code.Block(number.IsVector ? $"private void IsCalm({parameters}, Span<{number.Item}> dx)" : $"private bool IsCalm({parameters})", () =>
        {
            printer.Print(body);
            code.Lines(number.IsVector ? "" : $"return {printer.Expressions.Print(calm)};");
        });
    }

    // A fast component that reads no other such one cannot oscillate, and follows the rest. Under noise it often passes near zero, where any
    // move is growth. This gives Fast's force on it at its own start and the others' ends, which over the radius is at most its way.
    private static Dictionary<int, Expression> Followers(ProblemAnalysis analysis, ExpressionGraph g)
    {
        if (analysis is not { IsMultirate: true, Diffusion: not null, Bounds: [{ Derived: not null }, _], Fast: { Unrolled: { } body, Writes: { } writes } })
        {
            return [];
        }

        Dictionary<Expression, Expression> known = [];
        Expression Behind(Expression node) => !node.Reads(Inputs.Element) ? node
            : node is Element element ? writes.Contains(element.Slot) ? node : g.Make(new Element(Field.End.Span, element.Index))
            : known.TryGetValue(node, out Expression? made) ? made
            : known[node] = g.Make(node.WithOperands(Behind));

        // That counts in full only where its own slope is near the radius that the stages cover. The others' moves may make it steeper.
        var outputs = new Outputs(body, g);
        Expression Force(int i)
        {
            Expression slope = outputs.Slopes(j => j == i ? 1 : 0)[i], share = g.Multiply(g.Make(new Uniform(IrType.Real, "perRate", [])), g.Call("Abs", Behind(slope)));
            Expression most = Behind(slope) == slope && !slope.Reads(Inputs.Time) ? g.One : g.Call(KernelFunctions.Min, g.Divide(g.One, share), g.One);
            return g.Multiply(Behind(outputs.Values[i]), g.Call(KernelFunctions.Min, g.Add(share, share), most));
        }

        return outputs.Values.Where(output => new[] { output.Value }.Closure(_ => true).OfType<Element>().All(read => read.Slot == output.Key || !writes.Contains(read.Slot)))
            .ToDictionary(output => output.Key, output => Force(output.Key));
    }

    private static Local Force(int i) => new(IrType.Real, $"force{i}");

    private Expression Named(string name) => g.Make(new Uniform(IrType.Real, name, []));

    private Expression Size(string array, int i) => g.Call("Abs", g.Make(new Element(array, new IntegerConstant(i))));

    private Expression Allowed(int i, bool follows)
    {
        Expression noise = analysis.IsNoisy(i) ? Size(Field.Noise.Span, i) : g.Zero;
        Expression way = follows ? g.Add(noise, g.Multiply(Named("perRate"), g.Call("Abs", Force(i)))) : noise;
        Expression grown = g.Call(KernelFunctions.Fma, Size(Arrays.State, i), Named("StepContext.Growth"), Named("StepContext.Tiny"));
        return way.Is(0) ? grown : g.Call(KernelFunctions.Fma, way, Named("StepContext.Kicks"), grown);
    }
}
