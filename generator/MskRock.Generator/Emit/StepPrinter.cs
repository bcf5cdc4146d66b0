using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Passes;
using MskRock.Generator.Schemes;

namespace MskRock.Generator.Emit;

/// <summary>Adds the scheme's loops, over steps, stages and components, to what a <see cref="StatementPrinter"/> prints.</summary>
/// <param name="code">Receives the text.</param>
/// <param name="number">The kernel's number type.</param>
/// <param name="uniformity">Of the whole method.</param>
/// <param name="bindings">What the method adds to the text of its expressions.</param>
/// <param name="size">The C# for the number of components.</param>
/// <param name="step">Surrounds the body of a step with its parts of the block's spans.</param>
internal sealed class StepPrinter(
    CodeWriter code, NumberType number, Uniformity uniformity, Bindings bindings, string size, Action<StepLoop, Action> step)
    : StatementPrinter(code, number, uniformity, bindings, indicesAreSafe: true)
{
    public const string LaterStages = "laterStages";

    /// <summary>Writes the inner stages of bindings, where the method has any.</summary>
    public BindingEmitter? Reactions { get; init; }

    public static string TypeOf(Row row, NumberType number) =>
        $"{(row.Table == StageTable.SecondOrder ? "SecondOrderStage" : "Stage")}<{number.Cell}>";

    public static string TableOf(StageLoop loop) =>
        loop.Part == StagePart.Numbered ? "outerStages" : loop.Row == Row.Later(loop.Row.Table) ? LaterStages : loop.Row.Name + "Stages";

    protected override void Print(Statement statement, Code? active)
    {
        switch (statement)
        {
            case StepLoop loop:
                Writer.Gap();
                Writer.Block("for (int k = 0; k < steps; k++)", () => step(loop, () => Print(loop.Body)));
                break;
            case StageLoop { Part: StagePart.First } loop:
                Writer.Block(null, () => Stage(loop, "0"));
                break;
            case StageLoop { Part: StagePart.Numbered } loop:
                Writer.Block($"for (int j = 0; j < {TableOf(loop)}.Length; j++)", () => Stage(loop, "j"));
                break;
            case StageLoop { Part: StagePart.Start } loop:
                Writer.Line("int taken = 0;");
                Writer.Block($"for (; taken < {TableOf(loop)}.Length; taken++)", () => Stage(loop, "taken"));
                break;
            case StageLoop loop:
                string slice = loop.Part == StagePart.Whole ? "" : loop.Part == StagePart.Rest ? ".Slice(taken)" : ".Slice(1)";
                Writer.Block($"foreach (ref readonly {TypeOf(loop.Row, Number)} {loop.Row.Name} in {TableOf(loop)}{slice})",
                    () => Print(loop.Body));
                break;
            case ComponentLoop { IsFast: false, Body: [Store { Value: RealConstant { Bits: 0 } } zero] }:
                Writer.Line($"{zero.Array}.Clear();");
                break;
            case ComponentLoop { IsFast: true } loop:
                Writer.Block("foreach (ComponentRun run in plan.FastRuns)", () => Components(loop, "run.Start", "run.End"));
                break;
            case ComponentLoop loop when Number.IsVector:
                Components(loop, "0", size);
                break;
            case ComponentLoop loop:
                Writer.Block(null, () => Components(loop, "0", size));
                break;
            case If { Then: [Leave] } exit:
                (Code low, Code bound) = (Expressions.Print(exit.Condition[0]), Expressions.Print(exit.Condition[1]));
                Code test = Number.IsVector ? Code.Invoke(Number.Class + ".LessThanAny", low, bound) : Code.Infix(low, "<", bound);
                Writer.Block($"if ({test})", () => Writer.Line("break;"));
                break;
            case Invoke { Method: BindingCalls.Begin }:
                Reactions!.Begin();
                break;
            case Invoke { Method: BindingCalls.Method }:
                Reactions!.React();
                break;
            case Invoke { Method: StepsAhead.Tabulate, Arguments: [Uniform table, var value] }:
                Writer.Comment("A function of the time at each step. All paths share it, so its lanes are steps.");
                Writer.Line($"Span<double> {table.Format} = stackalloc double[steps + {Number.Name}.Count];");
                Writer.Block($"for (int k = 0; k < steps; k += {Number.Name}.Count)", () =>
                    Writer.Line($"{Number.Class}.StoreUnsafe({Expressions.Print(value)}, ref {table.Format}[k]);"));
                break;
            case FreeRegisters:
                Writer.Line("Lanes.FreeRegisters();");
                break;
            case Block block:
                Writer.Block(null, () => Print(block.Body));
                break;
            default:
                base.Print(statement, active);
                break;
        }
    }

    private void Stage(StageLoop loop, string index)
    {
        Writer.Line($"ref readonly {TypeOf(loop.Row, Number)} {loop.Row.Name} = ref {TableOf(loop)}[{index}];");
        Print(loop.Body);
    }

    // A scalar kernel has the lanes to spare, and spends them on neighbouring components.
    private void Components(ComponentLoop loop, string start, string end)
    {
        if (Number.IsVector)
        {
            Writer.Block($"for (int i = {start}; i < {end}; i++)", () => Print(loop.Body));
            return;
        }

        var wide = new StatementPrinter(Writer, NumberType.Vector, new Uniformity(loop.Body), new Bindings(IsWidened: true), true);
        Writer.Line($"int i = {start};");
        Writer.Block($"for (; i <= {end} - Vector<double>.Count; i += Vector<double>.Count)", () => wide.Print(loop.Body));
        Writer.Block($"for (; i < {end}; i++)", () => Print(loop.Body));
    }
}
