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
    private readonly string input = $"ReadOnlySpan<{number.Name}>", output = $"Span<{number.Name}>";

    // Constant lengths let the JIT drop the bounds checks.
    private readonly string size = problem.Dimension.Constant?.ToString(CultureInfo.InvariantCulture) ?? "size";

    private string Noises => problem.NoiseDimension is not { } general ? size
        : general.Constant?.ToString(CultureInfo.InvariantCulture) ?? "noises";

    public void Emit(StepMethod method)
    {
        method = number.IsVector ? method : method.Scalar ?? method;
        code.Line($"/// <summary>{method.Summary}</summary>");
        code.Line(TermEmitter.Hot);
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

            Body(method.Body, [], method.Work, method.Outer);
        });
        foreach (Helper helper in method.Helpers)
        {
            string numbers = string.Concat(helper.Numbers.Select(each => $"{number.Name} {each.Name}, "));
            code.Line(TermEmitter.Apart);
            string inputs = string.Concat(helper.Inputs.Select(name => $"{input} {name}, "));
            code.Block($"private void {helper.Name}(StepPlan plan, {numbers}{inputs}{output} {helper.Vector})", () =>
            {
                code.Lines(problem.Dimension.Constant is null ? $"int size = {helper.Inputs[0]}.Length;" : "");
                helper.Inputs.Append(helper.Vector).ToList().ForEach(name => code.Line($"{name} = {name}.Slice(0, {size});"));
                Body(helper.Body, helper.Numbers, [.. method.Work.Select(name => name == helper.Vector ? "" : name)], method.Outer);
            });
        }
    }

    private void Body(EquatableArray<Statement> body, IEnumerable<Local> parameters, IReadOnlyList<string> work, StageTable outer)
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
            code.Line($"{output} {name} = plan.Work<{number.Name}>({index}).Slice(0, {size});");
        }

        int entries = nodes.Select(node => node is Element { Array: ClosedForm.Matrices } entry ? entry.Slot + 1 : 0).Append(0).Max();
        code.Lines(entries == 0 ? "" : $"{input} {ClosedForm.Matrices} = plan.Matrices<{number.Name}>().Slice(0, {entries});");
        Tables(outer, body.Flatten().OfType<StageLoop>().Select(loop => loop.Row).Distinct(), nodes.OfType<Coefficient>());
        var uniformity = new Uniformity(body, parameters.Select(each => each.Name));
        bool addsDrift = nodes.Any(node => node is Element element && element.Array == Field.NoiseDrift.Span);
        new StepPrinter(code, number, uniformity, size, Step).Print(body);

        void Step(StepLoop loop, Action printBody)
        {
            bool startsInMemory = addsDrift || loop.Body.Flatten().OfType<ComponentLoop>().Any();
            code.Lines(startsInMemory ? $"x = x.Slice(0, {size});" : "");
            BeginStep();
            code.Lines(addsDrift ? $"{input} {Field.NoiseDrift.Span} = plan.NoiseDrift(ref this, t + (k * h), h, x, dW);" : "");
            printBody();
            code.Lines(startsInMemory ? $"x = {Field.End.Span};" : "");
        }
    }

    private void Tables(StageTable outer, IEnumerable<Row> rows, IEnumerable<Coefficient> coefficients)
    {
        string Table(StageTable table) => $"plan.{table}Stages<{number.Name}>()";
        if (coefficients.Any(each => each.Row == Row.FirstName))
        {
            code.Line($"ref readonly {StepPrinter.TypeOf(Row.First(outer), number)} {Row.FirstName} = ref {Table(outer)}[0];");
        }

        foreach (Row row in rows)
        {
            string later = row == Row.Later(outer) ? ".Slice(1)" : "";
            code.Line($"ReadOnlySpan<{StepPrinter.TypeOf(row, number)}> {StepPrinter.TableOf(row)} = {Table(row.Table)}{later};");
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
