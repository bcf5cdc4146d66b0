using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Model;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>Emits a kernel's conditions and handlers. They go by numbers, since an event may be named like one of its members.</summary>
internal sealed class EventEmitter(CodeWriter code, NumberType number, EquatableArray<ProblemEvent> events, bool hasLanes)
{
    public const string Interface = "global::MskRock.CompilerServices.IEventKernel";

    // Conditions are evaluated after every step, so those of up to this many nodes are worth inlining.
    private const int MostInlinedNodes = 50;

    private const string State = ProblemEvent.StateArray, Numbers = ProblemEvent.NumbersArray;

    /// <summary>The initializer of the runtime's <c>EventShape</c>.</summary>
    public static string Shape(ProblemEvent source, ProblemAnalysis analysis)
    {
        string?[] settings =
        [
            "Name = " + SymbolDisplay.FormatLiteral(source.Name, quote: true),
            source.Stops ? "Stops = true" : null,
            source.Handler is null ? null : "HasHandler = true",
            EventAnalysis.IsOnTimeAlone(source, analysis) ? "IsOnTimeAlone = true" : null,
            source.FiresAtStart ? "FiresAtStart = true" : null,
            source.IsTransient ? "IsTransient = true" : null,
            source.HasDelay ? "HasDelay = true" : null,
            source.HasPriority ? "HasPriority = true" : null,
            source.UsesValuesFromTriggerTime ? "UsesValuesFromTriggerTime = true" : null,
            source.NumberCount > 0 ? $"Numbers = {source.NumberCount}" : null,
        ];
        return $"new() {{ {string.Join(", ", settings.OfType<string>())} }}";
    }

    public void Emit()
    {
        code.Line(TermEmitter.Hot);
        code.Block("public void EvaluateConditions(double t, ReadOnlySpan<double> x, Span<double> levels)", () =>
        {
            for (int i = 0; i < events.Count; i++)
            {
                code.Line($"{Cast("levels")}[{i}] = Condition{i}({Time(events[i].Condition)}{Cast("x")});");
            }
        });
        Dispatch(
            $"EvaluateEvent(int index, double t, ReadOnlySpan<double> x, Span<double> {Numbers})",
            (each, i) => each.Numbers is null ? null : $"Numbers{i}({Time(each.Numbers)}{Cast("x")}, {Cast(Numbers)});");
        Dispatch(
            $"Handle(int index, double t, Span<double> x, ReadOnlySpan<double> {Numbers})",
            (each, i) => each.Handler is null ? null
                : $"Handler{i}({Time(each.Handler)}{Cast("x")}{(each.Numbers is null ? "" : ", " + Cast(Numbers))});");
        for (int i = 0; i < events.Count; i++)
        {
            Methods(events[i], i);
        }
    }

    private static bool TakesTime(Term part) => part.Method?.TakesTime ?? part.Body!.Value.Nodes().Any(node => node is Time);

    private string Time(Term part) => TakesTime(part) ? number.Broadcast("t") + ", " : "";

    private string Cast(string span) => number.IsVector ? $"MemoryMarshal.Cast<double, {number.Name}>({span})" : span;

    private void Dispatch(string signature, Func<ProblemEvent, int, string?> call)
    {
        List<(int Index, string? Call)> cases = [.. events.Select((each, i) => (i, call(each, i))).Where(each => each.Item2 is not null)];
        if (cases.Count == 0)
        {
            code.Lines($"public void {signature} {{ }}\n");
            return;
        }

        code.Block($"public void {signature}", () =>
            code.Block("switch (index)", () => cases.ForEach(each => code.Line($"case {each.Index}: {each.Call} break;"))));
    }

    private void Methods(ProblemEvent source, int index)
    {
        string input = $"ReadOnlySpan<{number.Name}>", output = $"Span<{number.Name}>";
        code.Comment($"The event {source.Name}.");
        Method(source.Condition, $"{number.Name} Condition{index}", $"{input} x", "x");
        Method(source.Numbers, $"void Numbers{index}", $"{input} x, {output} {Numbers}", "");
        Method(source.Handler, $"void Handler{index}", $"{output} {State}{(source.Numbers is null ? "" : $", {input} {Numbers}")}", State);
    }

    private void Method(Term? part, string name, string parameters, string argument)
    {
        if (part is null)
        {
            return;
        }

        string header = $"private {name}({(TakesTime(part) ? $"{number.Name} t, " : "")}{parameters})";
        bool isTranslated = hasLanes && EventAnalysis.Vectorizes(part);
        if (part.Method is { } method && !number.IsVector && !(isTranslated && OwnFunctions.AreIn(part.Body!.Value)))
        {
            code.Lines($"{TermEmitter.Inline}\n{header} => {method.Target}({(method.TakesTime ? "t, " : "")}{argument});\n");
            return;
        }

        if (number.IsVector && !isTranslated)
        {
            var calls = new CallEmitter(code, number);
            (argument == State ? calls.EmitHandler : (Action<string, UserMethod>)calls.EmitCondition)(header, part.Method!);
            return;
        }

        EquatableArray<Statement> body = part.Body!.Value;
        List<DeclareArray> arrays = [.. body.Flatten().OfType<DeclareArray>()];
        code.Line(arrays.Count == 0 && body.Nodes().Count() <= MostInlinedNodes ? TermEmitter.Inline : TermEmitter.Apart);
        code.Block(header, () =>
        {
            TermEmitter.Allocate(code, number, arrays);
            new BodyPrinter(code, number, new Uniformity(body), indicesAreSafe: part.Method is null).Print(body);
        });
    }

    // A condition returns its level.
    private sealed class BodyPrinter(CodeWriter code, NumberType number, Uniformity uniformity, bool indicesAreSafe)
        : StatementPrinter(code, number, uniformity, new Bindings(), indicesAreSafe)
    {
        protected override void Print(Statement statement, Code? active)
        {
            if (statement is Store { Array: Arrays.Output } level)
            {
                Writer.Line($"return {Expressions.Print(level.Value)};");
            }
            else
            {
                base.Print(statement, active);
            }
        }
    }
}
