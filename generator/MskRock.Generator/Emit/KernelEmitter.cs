using MskRock.Generator.Analysis;
using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>Emits the struct that steps a problem in one number type.</summary>
internal sealed class KernelEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis, StepCompiler steps)
{
    public static SourceFile Emit(ProblemAnalysis analysis, StepCompiler steps, NumberType number) => SourceFile.Create(
        analysis.Problem.Host,
        number.Label,
        $"The steps of {analysis.Problem.Host.DisplayName}, "
            + (number.IsVector ? $"with one path on each lane of {(number.IsPaired ? "a pair of" : "a")} {number.Name}." : "for one path."),
        code => new KernelEmitter(code, number, analysis, steps).Emit());

    private string Interfaces => "IKernel"
        + (analysis.Problem.Events.Count > 0 ? ", " + EventEmitter.Interface : "") + (analysis.HasCalls ? ", " + CallEmitter.Interface : "");

    private void Emit() => code.Block($"private struct {number.Kernel}({analysis.Problem.Host.FullName} problem) : {Interfaces}", () =>
    {
        if (analysis.HasCalls)
        {
            new CallEmitter(code, number).EmitState();
        }

        Advance();
        Evaluate("Fast", analysis.Fast);
        Evaluate("Slow", analysis.Slow);
        Evaluate("Diffusion", analysis.Diffusion);
        new BoundEmitter(code, number, analysis).Emit();
        if (analysis.Jacobian is { } jacobian)
        {
            new JacobianEmitter(code, number, jacobian).Emit();
        }

        var emitter = new StepEmitter(code, number, analysis.Problem);
        List<StepMethod> methods = [.. steps.FirstOrder, steps.SecondOrder];
        methods.ForEach(emitter.Emit);
        if (steps.Single is { } single && !number.IsVector)
        {
            new SingleStepEmitter(code, analysis).Emit(single, emitter);
            new CalmEmitter(code, number, analysis).Emit();
            methods.Add(single);
        }
        else if (analysis.HasSharedStep)
        {
            new SharedStepEmitter(code, number, analysis).Emit(steps.Single!);
            new CalmEmitter(code, number, analysis).Emit();
        }

        analysis.Terms.ToList().ForEach(new TermEmitter(code, number, analysis).Emit);
        if (analysis.Problem.Events.Count > 0)
        {
            new EventEmitter(code, number, analysis.Problem.Events, analysis.Vectorizes).Emit();
        }

        foreach (NumberType type in number.IsVector || analysis.AllInLocals ? [number] : new[] { number, NumberType.Vector })
        {
            Function(type, "Fma", ["a", "b", "c"], $"{type.Class}.MultiplyAddEstimate(a, b, c)");
            if (analysis is { IsMultirate: true, Diffusion: not null })
            {
                string magnitude = $"{type.Class}.Abs(bound)";
                Function(type, "Limit", ["value", "bound"],
                    $"{type.Class}.MaxNative({type.Class}.MinNative(value, {magnitude}), -{magnitude})");
            }
        }

        if (methods.SelectMany(method => method.Helpers).Any(helper => helper.IsFused))
        {
            emitter.EmitFields();
        }
    });

    private void Function(NumberType type, string name, string[] parameters, string value)
    {
        code.Line(TermEmitter.Inline);
        code.Line($"private static {type.Name} {name}({string.Join(", ", parameters.Select(each => $"{type.Name} {each}"))}) => {value};");
        code.Gap();
    }

    private void Advance()
    {
        const string Spans = "ReadOnlySpan<double> x, ReadOnlySpan<double> dW, Span<double> states, Span<double> kicks";
        code.Line(number.IsVector ? TermEmitter.Hot : TermEmitter.Inline);
        code.Block($"public void Advance(StepPlan plan, double t, double h, int steps, {Spans})", () =>
        {
            string arguments = "plan, t, h, steps, x, dW, states, kicks";
            if (number.IsVector)
            {
                code.Line($"ReadOnlySpan<{number.Item}> start = {number.Cast("x")}, increments = {number.Cast("dW")};");
                code.Line($"Span<{number.Item}> ends = {number.Cast("states")}, noises = {number.Cast("kicks")};");
                code.Lines(analysis.AllInLocals ? number.StackAlignmentIf("steps > 1") : number.StackAlignment);
                arguments = "plan, t, h, steps, start, increments, ends, noises";
            }

            code.Block($"if (plan.{steps.SecondOrder.Condition})", () => code.Line($"{steps.SecondOrder.Name}({arguments});"));
            foreach (StepMethod method in steps.FirstOrder)
            {
                string header = method.Condition is null ? "else" : $"else if (plan.{method.Condition})";
                code.Continuation(header, () => code.Line($"{method.Name}({arguments});"));
            }
        });
    }

    private void Evaluate(string name, TermAnalysis? term)
    {
        string noise = name == "Diffusion" ? "ReadOnlySpan<double> dW, " : "";
        string signature = $"public void Evaluate{name}(double t, ReadOnlySpan<double> x, {noise}Span<double> dx)";
        if (term is null)
        {
            code.Lines(signature + " { }\n");
            return;
        }

        string time = term.TakesTime ? number.Broadcast("t") + ", " : "";
        string increments = analysis.TakesIncrements(term) ? number.Cast("dW") + ", " : "";
        string call = $"{name}({time}{number.Cast("x")}, {increments}{number.Cast("dx")});";
        if (number.IsVector && term is { Name: "Fast", IsCalled: true } && analysis.Problem.FastIndices is not null)
        {
            code.Block(signature, () => code.Lines($"{call}\nCalls.Fast.ScatterStrays(dx);"));
            return;
        }

        code.Lines($"{TermEmitter.Inline}\n{signature} =>\n    {call}\n");
    }
}
