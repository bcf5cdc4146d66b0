using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>Emits a stepper's own step as one method, which does what the runtime's <c>BoundedStep</c> does, to the same bits.</summary>
internal sealed class SingleStepEmitter(CodeWriter code, ProblemAnalysis analysis)
{
    private readonly int size = analysis.Problem.Dimension.Constant!.Value;

    public void Emit(StepMethod single, StepEmitter steps) => steps.EmitWithin(
        analysis.AllInLocals ? single with { Body = Sinking.Apply(single.Body) } : single,
        "public bool TryStep(StepContext context, double t, double h, Span<double> state, ReadOnlySpan<double> increments)",
        Choose,
        Judge);

    private static string NameOf(DriftBound bound) => "radiusOf" + bound.Term.Name;

    private static string Evaluation(DriftBound bound, string time, string state) =>
        $"double {NameOf(bound)} = {bound.Declared?.Target ?? bound.Term.Name + "Radius"}({BoundEmitter.Time(bound, time)}{state});";

    private void Choose()
    {
        code.Lines($"""
            const int steps = 1;
            state = state.Slice(0, {size});
            ReadOnlySpan<double> x = state;
            Span<double> states = context.End({size}), kicks = context.Kick({size});
            """);
        code.Line("var plan = new SingleStep(context);");
        code.Block("if (!context.IsFixed)", () =>
        {
            analysis.Bounds.FindAll(bound => !bound.IsZero).ForEach(bound => code.Line(Evaluation(bound, "t", "x")));
            string negative = string.Concat(analysis.Bounds.Where(bound => bound.Declared is not null).Select(bound => $"{NameOf(bound)} < 0.0 || "));
            GiveUp($"{negative}!plan.Choose({Stiffness(bound => bound.StepWithRoom)})");
        });
        if (analysis.Bounds[^1].IsZero)
        {
            // Under a radius of zero this step has no later outer stages, which only fixed ones can ask for.
            code.Block("else if (plan.OuterCount > 1)", () => code.Line("return false;"));
        }

        if (analysis.LinearFast is { } linear)
        {
            IEnumerable<string> slopes = linear.Slopes.Where(slope => !slope.IsConstant()).Select(slope => slope is Unary negation ? negation.Operand : slope)
                .Distinct().Select(slope => $" + double.Abs({new ScalarPrinter(new Bindings()).Print(slope)})");
            GiveUp($"plan.InnerCount > StepContext.FewStages && context.PrefersMatrices(plan.InnerCount, {linear.Rows.Length}, h * (1.0{string.Concat(slopes)}))");
        }
    }

    private void Judge()
    {
        if (analysis.Bounds.FindAll(bound => bound.Inputs == BoundInputs.Motion) is [_, ..] moving)
        {
            code.Block("if (!context.IsFixed)", () =>
            {
                moving.ForEach(bound => code.Line(Evaluation(bound, "t + h", "states")));
                GiveUp($"!plan.Covers({Stiffness(bound => moving.Contains(bound) ? "h" : null)})");
            });
        }

        GiveUp($"!plan.Stands(t, h, state, {CalmEmitter.Call(NumberType.Scalar, analysis, "state, states, kicks")})");
        Enumerable.Range(0, size).Where(analysis.Moves).ToList().ForEach(i => code.Line($"state[{i}] = states[{i}];"));
        code.Line("return true;");
    }

    private void GiveUp(string condition) => code.Block($"if ({condition})", () => code.Line("return false;"));

    // The outer and the inner τ·ρ, of the bounds that are given a step. A literal zero lets the JIT drop its test.
    private string Stiffness(Func<DriftBound, string?> step)
    {
        string[] products = [.. analysis.Bounds.Select(bound => bound.IsZero || step(bound) is null ? "0.0" : $"{NameOf(bound)} * {step(bound)}")];
        return products is [string fast, string slow] ? $"{slow}, {fast}" : $"{products[0]}, 0.0";
    }
}
