using MskRock.Generator.Analysis;
using MskRock.Generator.Model;

namespace MskRock.Generator.Emit;

/// <summary>Emits what stands between a kernel and a method that is called for each lane, or that may throw at some states.</summary>
internal sealed class CallEmitter(CodeWriter code, NumberType number)
{
    public const string Interface = "global::MskRock.CompilerServices.ICallingKernel";

    // These are left to tiered compilation, which can inline the user's delegates and overrides.
    private const string Tiered = "[MethodImpl(MethodImplOptions.NoInlining)]";
    private const string Catch = "catch (global::System.Exception exception) when (Calls.Forgives(exception))";

    /// <summary>The name of a watched term's own method, which those emitted here stand in front of.</summary>
    public static string PlainName(TermAnalysis term) => term.IsWatched ? "Plain" + term.Name : term.Name;

    public void EmitState() => code.Lines($"""
        private LaneCalls? calls;

        public LaneCalls Calls => calls ??= new(problem.MskRockShape(), {(number.IsVector ? number.Name + ".Count" : "1")});

        """);

    /// <summary>Emits the method by which the steps call a watched term.</summary>
    public void Emit(TermAnalysis term, string parameters, string arguments, bool general)
    {
        string call = term.Name == "Fast" ? "Calls.Fast" : "Calls.Whole", plain = $"{PlainName(term)}({arguments});";
        if (!number.IsVector)
        {
            code.Line(TermEmitter.Inline);
            code.Block($"private void {term.Name}({parameters})", () =>
            {
                code.Block("if (calls is null)", () => code.Line(plain));
                code.Continuation("else", () => code.Line($"Try{term.Name}({arguments});"));
            });
            Attempt(Tiered, $"Try{term.Name}({parameters})", call, plain, $"{call}.Refuse(dx);");
            return;
        }

        if (term.IsCalled)
        {
            string inputs = (term.TakesTime ? "t[lane], " : "") + "call.State(lane), " + (general ? "call.Increments(lane), " : "");
            EachLane(term.Name, $"{term.Method!.Target}({inputs}call.Output(lane));");
            return;
        }

        string noise = term.Name != "Diffusion" ? "" : general ? "call.Increments(lane), " : "[], ";
        Attempt(TermEmitter.Apart, $"{term.Name}({parameters})", call, plain, $"{term.Name}OnEachLane({arguments});");
        EachLane(term.Name + "OnEachLane", $"new {NumberType.Scalar.Kernel}(problem).Evaluate{term.Name}("
            + $"{(term.TakesTime ? "t[lane]" : "0")}, call.State(lane), {noise}call.Output(lane));");

        void EachLane(string name, string statement)
        {
            code.Line($"/// <summary>Calls {term.Name} for one lane after another.</summary>");
            Calling($"private void {name}({parameters})", call, general ? "Gather(x, dW)" : "Gather(x)", "call.Scatter(dx);", () =>
            {
                code.Block("try", () => code.Line(statement));
                code.Continuation(Catch, () => code.Line("call.Refuse(call.Output(lane));"));
            });
        }
    }

    public void EmitCondition(string header, UserMethod method) => Calling(
        header, "Calls.Whole", "Gather(x)", $"{number.Name} level = default;\ncall.Scatter(new Span<{number.Name}>(ref level));\nreturn level;",
        () => code.Line($"call.Output(lane)[0] = {method.Target}({Time(method)}call.State(lane));"));

    public void EmitHandler(string header, UserMethod method) => Calling(
        header, "Calls.Whole", $"GatherInPlace({ProblemEvent.StateArray})", $"call.Scatter({ProblemEvent.StateArray});",
        () => code.Line($"{method.Target}({Time(method)}call.Output(lane));"));

    private static string Time(UserMethod method) => method.TakesTime ? "t[lane], " : "";

    private void Attempt(string attribute, string signature, string call, string plain, string otherwise)
    {
        code.Line(attribute);
        code.Block($"private void {signature}", () =>
        {
            code.Block("try", () => code.Block($"if ({call}.Admits(x))", () => code.Lines($"{plain}\nreturn;")));
            code.Continuation(Catch, () => code.Comment("A bad step may have led here. If not, this is thrown again in a single step."));
            code.Line(otherwise);
        });
    }

    private void Calling(string header, string call, string gather, string scatter, Action eachLane)
    {
        code.Line(Tiered);
        code.Block(header, () =>
        {
            code.Lines($"LaneCall call = {call};\ncall.{gather};");
            code.Block($"for (int lane = 0; lane < {number.Name}.Count; lane++)", () => code.Block("if (call.Takes(lane))", eachLane));
            code.Lines(scatter);
        });
    }
}
