using MskRock.Generator.Analysis;
using MskRock.Generator.Emit.Scheme;
using MskRock.Generator.Model;

namespace MskRock.Generator.Emit;

/// <summary>Emits the struct that steps a problem in one number type.</summary>
internal sealed class KernelEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    public static SourceFile Emit(ProblemAnalysis analysis, NumberType number) => SourceFile.Create(
        analysis.Problem.Host,
        number.Label,
        $"The steps of {analysis.Problem.Host.DisplayName}, {(number.IsVector ? $"with one path on each lane of a {number.Name}" : "for one path")}.",
        code => new KernelEmitter(code, number, analysis).Emit());

    private void Emit()
    {
        Problem problem = analysis.Problem;
        var writer = new SchemeWriter(code, number, analysis);
        StepEmitter? declared = CoefficientTable.HasLiterals(problem)
            ? new(writer, new LiteralCoefficients(writer, problem.Stages, problem.InnerStages, problem.Damping), analysis.IsMultirate)
            : null;
        StepEmitter? multirate = analysis.IsMultirate ? new(writer, new Coefficients(writer), true) : null;
        StepEmitter singleRate = new(writer, new Coefficients(writer), false);
        code.Block($"private struct {number.Kernel}({problem.Host.FullName} problem) : IKernel", () =>
        {
            Advance([("plan.HasDeclaredStages", declared), ("plan.IsMultirate", multirate)], singleRate);
            Evaluate("Fast", analysis.Fast);
            Evaluate("Slow", analysis.Slow);
            Evaluate("Diffusion", analysis.Diffusion);
            declared?.Emit();
            multirate?.Emit();
            singleRate.Emit();
            singleRate.EmitSecondOrder();
            analysis.Terms.ToList().ForEach(new TermEmitter(code, number, analysis).Emit);
            foreach (NumberType type in number.IsVector || analysis.AllInLocals ? [number] : new[] { number, NumberType.Vector })
            {
                code.Line(TermEmitter.Inline);
                code.Line($"private static {type.Name} Fma({type.Name} a, {type.Name} b, {type.Name} c) => {type.Class}.MultiplyAddEstimate(a, b, c);");
                code.Gap();
            }
        });
    }

    private void Advance((string Condition, StepEmitter? Step)[] choices, StepEmitter otherwise)
    {
        const string inputs = "ReadOnlySpan<double> x, ReadOnlySpan<double> dW";
        code.Line(TermEmitter.Hot);
        code.Block($"public void Advance(StepPlan plan, double t, double h, int steps, {inputs}, Span<double> states, Span<double> kicks)", () =>
        {
            code.Line("int size = x.Length, noises = dW.Length / steps;");
            code.Block("for (int k = 0; k < steps; k++)", () => code.Lines($"""
                Span<double> next = states.Slice(k * size, size);
                Step(plan, t + k * h, h, x, dW.Slice(k * noises, noises), next, {(analysis.Diffusion is null ? "kicks" : "kicks.Slice(k * size, size)")});
                x = next;
                """));
        });
        code.Line(TermEmitter.Inline);
        code.Block($"private void Step(StepPlan plan, double t, double h, {inputs}, Span<double> result, Span<double> kick)", () =>
        {
            string arguments = $"plan, {number.Broadcast("t")}, {number.Broadcast("h")}, {Cast("x")}, {Cast("dW")}, {Cast("result")}, {Cast("kick")}";
            code.Block("if (plan.IsSecondOrder)", () => code.Lines($"SecondOrderStep({arguments});\nreturn;"));
            foreach ((string condition, StepEmitter? step) in choices.Where(choice => choice.Step is not null))
            {
                code.Block($"if ({condition})", () => code.Lines($"{step!.Name}({arguments});\nreturn;"));
            }

            code.Line($"{otherwise.Name}({arguments});");
        });
    }

    private void Evaluate(string name, TermAnalysis? term)
    {
        bool isNoise = name == "Diffusion";
        string signature =
            $"public void Evaluate{name}(double t, ReadOnlySpan<double> x, {(isNoise ? "ReadOnlySpan<double> dW, " : "")}Span<double> dx)";
        string increments = isNoise && analysis.Problem.NoiseDimension is not null ? Cast("dW") + ", " : "";
        code.Lines(term is null
            ? signature + " { }\n"
            : $"{TermEmitter.Inline}\n{signature} =>\n    {name}({number.Broadcast("t")}, {Cast("x")}, {increments}{Cast("dx")});\n");
    }

    private string Cast(string span) => number.IsVector ? $"MemoryMarshal.Cast<double, {number.Name}>({span})" : span;
}
