using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Emit;

/// <summary>
/// Emits a stepper's own step for batches whose lanes all need the same stages. Those are read from the scalar tables, and each turn of
/// the loop over steps takes another batch.
/// </summary>
internal sealed class SharedStepEmitter(CodeWriter code, NumberType number, ProblemAnalysis analysis)
{
    private readonly int size = analysis.Problem.Dimension.Constant!.Value;
    private readonly List<DriftBound> bounds = analysis.Bounds.FindAll(bound => !bound.IsZero);

    private string[] Halves => number.IsPaired ? [".Low", ".High"] : [""];

    public void Emit(StepMethod single) => new StepEmitter(code, number with { SharesStages = true }, analysis.Problem) { AroundStep = Batch }.EmitWithin(
        single with { Summary = "One step of each batch, for as long as the plan's stages are those that all its lanes need.", Body = OfBatches(single.Body) },
        "public int StepAlike(in SingleStep plan, double t, double h, ReadOnlySpan<double> batches, ReadOnlySpan<double> noises, Span<double> ends, Span<double> noisesLeft, Span<double> masks)",
        Declare,
        () => code.Line("return steps;"));

    // Each turn loads its own state, and starts at the same time.
    private static EquatableArray<Statement> OfBatches(EquatableArray<Statement> step)
    {
        static Expression AtStart(Expression node) => node == Plan.Step ? new IntegerConstant(0) : node.WithOperands(AtStart);
        Statement[] loads = [.. step.Where(statement => statement is Declare { Value: Element })];
        return DeadCode.Remove(step.Where(statement => !loads.Contains(statement)).Replace<StepLoop>(loop => [new StepLoop([.. loads, .. loop.Body])])
            .Rewrite(value => KernelFunctions.WithoutMasks(AtStart(value)), statement => statement));
    }

    private void Declare() => code.Lines($"""
        ReadOnlySpan<{number.Item}> starts = {number.Cast("batches")}, increments = {number.Cast("noises")};
        Span<{number.Item}> states = {number.Cast("ends")}, kicks = {number.Cast("noisesLeft")}, marks = {number.Cast("masks")};
        int steps = starts.Length / {size};
        """);

    private void Batch(Action step)
    {
        code.Lines($"ReadOnlySpan<{number.Item}> x = starts.Slice(k * {size}, {size});\nSpan<{number.Item}> mark = marks.Slice(2 * k, 2);");
        bounds.ForEach(bound => Radius(bound, "t", "x"));
        IEnumerable<string> suits = bounds.SelectMany(_ => Halves, (bound, half) =>
            $"Lanes.IsWithin({Stiffness(bound, half, bound.StepWithRoom)}, plan.{Kind(bound)}Floor, plan.{Kind(bound)}Limit)");
        code.Block($"if (!{number.Class}.AllWhereAllBitsSet({string.Join(" & ", suits)}))", () => code.Line("return k;"));
        step();

        code.Comment("Mark the lanes that outran their stages, and those in which nothing grew much.");
        List<DriftBound> moving = bounds.FindAll(bound => bound.Inputs == BoundInputs.Motion);
        moving.ForEach(bound => Radius(bound, "t + h", "next"));
        foreach (string half in Halves)
        {
            IEnumerable<string> outruns = moving.Select(bound =>
                $"{number.Class}.GreaterThan<double>({Stiffness(bound, half, "h")}, {number.Broadcast($"plan.{Kind(bound)}Limit")})");
            code.Line($"mark[0]{half} = {string.Join(" | ", outruns.DefaultIfEmpty(number.Zero))};");
        }

        code.Line(CalmEmitter.Call(number, analysis, $"x, next, {(analysis.Diffusion is null ? "default" : "kick")}, mark.Slice(1)") + ";");
    }

    private bool IsInner(DriftBound bound) => analysis.IsMultirate && bound.Term == analysis.Fast;

    private string Kind(DriftBound bound) => IsInner(bound) ? "Inner" : "Outer";

    // The marks hold the radii until they are set.
    private void Radius(DriftBound bound, string time, string state) =>
        code.Line($"{bound.Term.Name}Radius({BoundEmitter.Time(bound, number.Broadcast(time))}{state}, mark.Slice({(IsInner(bound) ? 1 : 0)}, 1));");

    private string Stiffness(DriftBound bound, string half, string step) => $"mark[{(IsInner(bound) ? 1 : 0)}]{half} * {step}";
}
