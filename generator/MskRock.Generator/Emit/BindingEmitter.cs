using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>
/// Emits the inner stages of bindings, in four operations each. Under frozen forces, every species follows from one reactant and the
/// time. With amounts scaled by k·2·ω1·η, and Z_j = T_j(ω0)·A_j, the paper's recurrence is Z_(j+1) = (2·ω0 − B_j)·Z_j − Z_(j−1) + T_j·inflow.
/// It is a method of its own, and is always on vectors, because the JIT spills the registers of a loop inside a long method.
/// </summary>
internal sealed class BindingEmitter(CodeWriter code, NumberType kernel, BindingCalls calls)
{
    private const int FewestLanes = 2;
    private const string Together = BindingCalls.Method + "Together";
    private readonly NumberType number = kernel.IsVector ? kernel : NumberType.Vector;
    private readonly int[] group = [.. Enumerable.Range(0, kernel.IsVector ? calls.GroupSize : 1)];

    private string V => number.Name;

    private string Class => number.Class;

    /// <summary>The C# for a field of a binding. A scalar kernel has its bindings on the lanes of vectors.</summary>
    public static string Field(string field, int binding, bool isScalar) => !isScalar ? $"bindings[{binding}].{field}"
        : binding < FewestLanes ? $"Lanes.Slot(ref bindings[0].{field}, {binding})"
        : $"Lanes.Slot(ref bindings[{binding} / Vector<double>.Count].{field}, {binding} % Vector<double>.Count)";

    /// <summary>What a method needs to name the bindings, and to call their stages.</summary>
    public static string Declarations(NumberType kernel, bool calls)
    {
        string vector = (kernel.IsVector ? kernel : NumberType.Vector).Name;
        return $"BindingTable table = plan.BindingTable;\nSpan<Binding<{vector}>> bindings = table.Bindings<{vector}>();"
            + (calls ? $"\nReadOnlySpan<StagePair<{vector}>> pairs = table.Pairs<{vector}>();\nint quick = table.Common;" : "");
    }

    public void Emit()
    {
        string parameters = $"Span<Binding<{V}>> bindings, ReadOnlySpan<StagePair<{V}>> pairs, int quick";
        code.Line("/// <summary>Sets the mean rate of each binding over the inner stages.</summary>");
        code.Line(TermEmitter.Inline);
        code.Block($"private static void {BindingCalls.Method}({parameters})", () =>
        {
            code.Line($"{Together}(bindings, pairs, quick);");
            int fewest = kernel.IsVector ? group.Length : FewestLanes;
            for (int turn = 1; turn * fewest < calls.Count; turn++)
            {
                string call = $"{Together}(bindings.Slice({turn * group.Length}), pairs, quick);";
                code.Line(kernel.IsVector ? call : $"if (Vector<double>.Count < {(calls.Count + turn - 1) / turn}) {call}");
            }
        });
        code.Line("/// <summary>Each lane follows its rarer reactant, whose rounding the other can bear. The first pairs are quick: they have no guard or mask.</summary>");
        code.Line(TermEmitter.Apart);
        code.Block($"private static void {Together}({parameters})", Body);
    }

    private void Body()
    {
        code.Line($"bindings = bindings.Slice(0, {group.Length});");
        Each(Start);
        code.Gap();
        code.Comment("A guard is seldom needed, so these stages only note how near they come to one.");
        string[] watches = [.. group.Select(Highest).Distinct()];
        code.Line($"{V} {string.Join(", ", watches.Select(each => $"{each} = {number.Constant(double.NegativeInfinity)}"))};");
        Stages("pairs.Slice(0, quick)", isQuick: true);
        IEnumerable<string> tests = group.Select(i => $"{Class}.LessThanOrEqual<double>({Highest(i)}, r{i}.Limit)");
        code.Block($"if (quick > 0 && !{Class}.AllWhereAllBitsSet({string.Join(" & ", tests)}))", () =>
            code.Lines($"{Together}(bindings, pairs, 0);\nreturn;"));
        code.Block("if (quick < pairs.Length)", () =>
        {
            code.Comment("These give the same bits wherever no guard is needed.");
            code.Block("if (quick == 0)", () => Each(i => code.Line($"odd{i} = {Before(i, $"Guarded(in r{i}, factor{i} - even{i}, even{i})")};")));
            Stages("pairs.Slice(quick)", isQuick: false);
        });
        Each(i => code.Line($"r{i}.Rate = Fma(even{i}, r{i}.OfEnd, r{i}.Rate);"));
        code.Gap();
        code.Comment("Where both reactants are below the floor, it is as if the other one were absent.");
        code.Line(TermEmitter.Inline);
        code.Block($"static {V} Guarded(in Binding<{V}> r, {V} factor, {V} rare)", () => code.Lines($"""
            {V} larger = {Class}.MaxNative(rare * r.PerScale, (r.Threshold - factor) * r.PerScale);
            return {Class}.ConditionalSelect({Class}.GreaterThan<double>(factor, r.Limit) & {Class}.LessThan<double>(larger, r.Floor), r.Threshold, factor);
            """));
    }

    private void Start(int i)
    {
        string r = "r" + i;
        code.Gap();
        code.Lines($"""
            ref Binding<{V}> {r} = ref bindings[{i}];
            {V} a{i} = {r}.Scale * {r}.A, b{i} = {r}.Scale * {r}.B, pushA{i} = {r}.PushScale * {r}.ForceOnA, pushB{i} = {r}.PushScale * {r}.ForceOnB;
            {V} sizeA{i} = Fma(pushA{i}, pushA{i}, a{i} * a{i}), sizeB{i} = Fma(pushB{i}, pushB{i}, b{i} * b{i});
            {V} even{i} = {Class}.ConditionalSelect({Class}.LessThanOrEqual<double>(sizeA{i}, sizeB{i}), a{i}, b{i});
            {V} push{i} = {Class}.ConditionalSelect({Class}.GreaterThan<double>(sizeA{i}, sizeB{i}), pushB{i}, pushA{i});
            {V} factor{i} = {r}.Threshold - (a{i} + b{i}) + (even{i} + even{i}), odd{i} = {Before(i, $"(factor{i} - even{i})")};
            {r}.FactorSlope = push{i} + push{i} - (pushA{i} + pushB{i});
            {r}.Rate = Fma(push{i}, {r}.OfPush, even{i} * {r}.OfStart);
            """);
        code.Lines(!calls.IsReversible ? $"{r}.Inflow = push{i};" : $"""
            {r}.Inflow = Fma({r}.Unit * {r}.Turnover, even{i}, push{i}) - {r}.PushScale * {r}.Back;
            {r}.InflowSlope = {r}.Unit * ({r}.Turnover * push{i} - {r}.PushScale * {r}.ForceOnBack);
            """);
    }

    // The first stage has half the weight of the others, which a made-up stage before it accounts for.
    private string Before(int i, string factor) => $"{number.Constant(0.5)} * even{i} * {factor}";

    private void Stages(string pairs, bool isQuick) => code.Block($"foreach (ref readonly StagePair<{V}> pair in {pairs})", () =>
    {
        Stage("even", "odd", "pair.Even", isQuick);
        code.Gap();
        Stage("odd", "even", "pair.Odd", isQuick);
    });

    private void Stage(string latest, string older, string row, bool isQuick)
    {
        code.Line("Lanes.ForgetLoads();");
        code.Line($"{V} {latest}Size = {row}Size, {latest}Shrink = {row}Shrink, {latest}Time = {row}Time;");
        Each(i =>
        {
            (string amount, string factor) = (latest + i, $"{latest}Factor{i}");
            string inflow = calls.IsReversible ? Fused($"{latest}Time", $"r{i}.InflowSlope", $"r{i}.Inflow") : $"in r{i}.Inflow";
            string rest = $"Lanes.MultiplySubtract({latest}Size, {inflow}, {older}{i})";
            if (isQuick)
            {
                // Apart from the rest of the sum, this is computed in place.
                code.Line($"{older}{i} = {rest};");
            }

            code.Line($"{V} {factor} = {Fused($"{latest}Shrink", amount, Fused($"{latest}Time", $"r{i}.FactorSlope", "factor" + i))};");
            if (isQuick)
            {
                code.Line($"{older}{i} = {Fused(amount, factor, older + i)};");

                // In this order no processor lets a NaN hide a factor that was too high.
                code.Line($"{Highest(i)} = {Class}.MaxNative({factor}, {Highest(i)});");
                return;
            }

            string next = Fused(amount, $"Guarded(in r{i}, {factor}, -{latest}Shrink * {amount})", rest);
            code.Line($"{older}{i} = {(older == "even" ? $"{Class}.ConditionalSelect(pair.Live, {next}, even{i})" : next)};");
        });
    }

    // Without a way back, all have the same threshold.
    private string Highest(int i) => calls.IsReversible ? "highest" + i : "highest";

    private string Fused(string a, string b, string c) => $"{Class}.MultiplyAddEstimate({a}, {b}, {c})";

    private void Each(Action<int> emit) => Array.ForEach(group, emit);
}
