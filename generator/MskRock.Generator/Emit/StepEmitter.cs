using System.Globalization;
using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Passes;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a method that takes a block of steps, and its helpers: their signatures, and the spans that their bodies name.</summary>
internal sealed class StepEmitter(CodeWriter code, NumberType number, Problem problem)
{
    private const string Fields = "MskRockComponents";
    private readonly string input = $"ReadOnlySpan<{number.Item}>", output = $"Span<{number.Item}>";

    // Constant lengths let the JIT drop the bounds checks.
    private readonly string size = problem.Dimension.Constant?.ToString(CultureInfo.InvariantCulture) ?? "size";

    /// <summary>Puts other statements before and after each step.</summary>
    public Action<Action> AroundStep { get; init; } = step => step();

    private string Noises => problem.NoiseDimension is not { } general ? size
        : general.Constant?.ToString(CultureInfo.InvariantCulture) ?? "noises";

    public void Emit(StepMethod method)
    {
        code.Line($"/// <summary>{method.Summary}</summary>");
        code.Line(number.IsVector ? TermEmitter.Apart : TermEmitter.Hot);
        string spans = $"{input} x, {input} increments, {output} states, {output} kicks";
        code.Block($"private void {method.Name}(StepPlan plan, double t, double h, int steps, {spans})", () =>
        {
            if (problem.Dimension.Constant is null)
            {
                code.Line("int size = x.Length;");
            }

            if (problem.NoiseDimension is { Constant: null })
            {
                code.Line("int noises = increments.Length / steps;");
            }

            code.Lines(number.IsVector && method.Body.Flatten().OfType<Invoke>().Any() ? number.StackAlignment : "");
            Body(method.Body, [], method.Work, method);
        });
        method.Helpers.ForEach(helper => Emit(helper, method));
        if (method.Bindings is { } bindings)
        {
            new BindingEmitter(code, number, bindings).EmitGuard();
        }
    }

    /// <summary>Emits a method of its own signature, which puts the steps between other statements and declares what they read.</summary>
    public void EmitWithin(StepMethod method, string signature, Action before, Action after)
    {
        code.Lines($"/// <summary>{method.Summary}</summary>\n{TermEmitter.Apart}");
        code.Block(signature, () =>
        {
            before();
            code.Gap();
            Body(method.Body, [], method.Work, method);
            after();
        });
        method.Helpers.ForEach(helper => Emit(helper, method));
    }

    /// <summary>Emits the type of the vectors in a loop that names each component.</summary>
    public void EmitFields()
    {
        code.Line("/// <summary>A vector of the state's size. The JIT would keep the address of each element of a span apart.</summary>");
        code.Block($"private struct {Fields}", () => code.Line(
            $"public {number.Item} {string.Join(", ", Enumerable.Range(0, problem.Dimension.Constant!.Value).Select(i => $"C{i}"))};"));
    }

    private void Emit(Helper helper, StepMethod method)
    {
        string Parameter(string name) => helper.IsFused ? name + "Span" : name;
        IEnumerable<string> parameters =
        [
            method.Plan + " plan",
            .. helper.Numbers.Select(each => $"{number.Name} {each.Name}"),
            .. helper.Inputs.Select(name => $"{input} {Parameter(name)}"),
            $"{output} {Parameter(helper.Vector)}",
        ];
        code.Line(TermEmitter.Apart);
        code.Block($"private void {helper.Name}({string.Join(", ", parameters)})", () =>
        {
            code.Lines(problem.Dimension.Constant is null ? $"int size = {helper.Inputs[0]}.Length;" : "");
            foreach (string name in helper.Inputs.Append(helper.Vector))
            {
                code.Line(helper.IsFused ? AsFields(name, Parameter(name), name != helper.Vector) : $"{name} = {name}.Slice(0, {size});");
            }

            List<string> work = [.. method.Work.Select(name => name == helper.Vector ? "" : name)];
            Body(helper.Body, helper.Numbers, work, method, helper.IsFused);
        });
    }

    private static Expression FromScalarTables(Expression node) => node is Coefficient
        ? Notation.Broadcast(new Uniform(IrType.Real, new ScalarPrinter(new()).Print(node).Text, []))
        : node.WithOperands(FromScalarTables);

    private string AsFields(string name, string span, bool isInput = false) =>
        $"ref {(isInput ? "readonly " : "")}{Fields} {name} = ref MemoryMarshal.Cast<{number.Item}, {Fields}>({span})[0];";

    private void Body(
        EquatableArray<Statement> body, IEnumerable<Local> parameters, IReadOnlyList<string> work, StepMethod method, bool hasFields = false)
    {
        body = number.IsVector ? body : DeadCode.Remove(body.Rewrite(KernelFunctions.WithoutMasks, statement => statement));
        List<Expression> nodes = [.. body.Nodes()];
        HashSet<string> spans =
        [
            .. body.Flatten().OfType<Store>().Select(store => store.Array),
            .. nodes.OfType<Element>().Select(element => element.Array),
            .. nodes.OfType<Uniform>().Where(argument => argument.Type == IrType.Argument).Select(argument => argument.Format),
        ];
        foreach ((string name, int index) in work.Select((name, index) => (name, index)).Where(each => spans.Contains(each.name)))
        {
            string span = $"plan.Work<{number.Item}>({index})";
            code.Line(hasFields ? AsFields(name, span) : $"{output} {name} = {span}.Slice(0, {size});");
        }

        int entries = nodes.Select(node => node is Element { Array: ClosedForm.Matrices } entry ? entry.Slot + 1 : 0).Append(0).Max();
        code.Lines(entries == 0 ? "" : $"{input} {ClosedForm.Matrices} = plan.Matrices<{number.Item}>().Slice(0, {entries});");
        BindingEmitter? bindings = spans.Any(span => BindingCalls.FieldOf(span) is not null) ? new(code, number, method.Bindings!) : null;
        bindings?.Declare(reacts: body.Flatten().Any(statement => statement is Invoke { Method: BindingCalls.Method }));
        Tables(method, body.Flatten().OfType<StageLoop>(), nodes.OfType<Coefficient>());
        body = number.SharesStages ? body.Rewrite(FromScalarTables, statement => statement) : number.IsVector ? StepsAhead.Apply(body) : body;
        body = number.IsPaired ? TwoVectors.Apply(body, hasFewRegisters: number.Class == NumberType.Vector.Class) : body;
        var uniformity = new Uniformity(body, parameters.Select(each => each.Name));
        bool addsDrift = nodes.Any(node => node is Element element && element.Array == Field.NoiseDrift.Span);
        new StepPrinter(code, number, uniformity, new Bindings(number.Item, HasFields: hasFields), size, Step) { Reactions = bindings }.Print(body);

        void Step(StepLoop loop, Action printBody)
        {
            bool startsInMemory = addsDrift || loop.Body.Flatten().OfType<ComponentLoop>().Any();
            code.Lines(startsInMemory ? $"x = x.Slice(0, {size});" : "");
            BeginStep();
            code.Lines(addsDrift ? $"{input} {Field.NoiseDrift.Span} = plan.NoiseDrift(ref this, t + (k * h), h, x, dW);" : "");
            AroundStep(printBody);
            code.Lines(startsInMemory ? $"x = {Field.End.Span};" : "");
        }
    }

    private void Tables(StepMethod method, IEnumerable<StageLoop> loops, IEnumerable<Coefficient> coefficients)
    {
        StageTable outer = method.Outer;
        string Table(StageTable table) => $"plan.{table}Stages<{number.Cell}>()";
        if (coefficients.Any(each => each.Row == Row.FirstName))
        {
            code.Line($"ref readonly {StepPrinter.TypeOf(Row.First(outer), number)} {Row.FirstName} = ref {Table(outer)}[0];");
        }

        foreach (StageLoop loop in loops.GroupBy(StepPrinter.TableOf, (_, alike) => alike.First()))
        {
            string rows = Table(loop.Row.Table) + (StepPrinter.TableOf(loop) == StepPrinter.LaterStages ? ".Slice(1)" : "");
            string type = method.Plan == "SingleStep" ? $"StageRun<{number.Cell}>" : $"ReadOnlySpan<{StepPrinter.TypeOf(loop.Row, number)}>";
            code.Line($"{type} {StepPrinter.TableOf(loop)} = {rows};");
        }
    }

    private void BeginStep()
    {
        string Part(string span, string length) => $"{span}.Slice({(length == "1" ? "k" : "k * " + length)}, {length})";
        code.Line($"{output} {Field.End.Span} = {Part("states", size)};");
        if (problem.Diffusion is not null)
        {
            code.Line($"{output} {Field.Noise.Span} = {Part("kicks", size)};");
            code.Line($"{input} {Field.Increments.Span} = {Part("increments", Noises)};");
        }
    }
}
