using MskRock.Generator.Passes;

namespace MskRock.Generator.Emit;

/// <summary>
/// Emits the inner stages of bindings, in four operations each. Under frozen forces, every species follows from one reactant and the
/// time. With amounts scaled by k·2·ω1·η, and Z_j = T_j(ω0)·A_j, the paper's recurrence is Z_(j+1) = (2·ω0 − B_j)·Z_j − Z_(j−1) + T_j·inflow.
/// A step waits for these stages, so they are written in its own method, where no value passes through memory on the way.
/// </summary>
internal sealed class BindingEmitter(CodeWriter code, NumberType number, BindingCalls calls)
{
    // So many vectors at a time fill the processor's waits, and its registers.
    private const int MostChains = 3;

    // A single path has two bindings in each vector.
    private static readonly NumberType Two = new("Vector128<double>", "Vector128", "");
    private static readonly string[] Inputs = ["A", "B", "ForceOnA", "ForceOnB"], WayBack = ["Back", "ForceOnBack"];
    private static readonly (string, string, string) Even = ("even", "odd", "pair.Even"), Odd = ("odd", "even", "pair.Odd");
    private readonly int[] all = [.. Enumerable.Range(0, calls.Count)];

    private string V => number.Name;

    /// <summary>The C# for a field of a binding. Its law is in the runtime's table, and what each stage sets is a local.</summary>
    public static string Field(string field, int binding) =>
        Inputs.Contains(field) || WayBack.Contains(field) || field == "Rate" ? $"binding{binding}{field}" : $"laws[{binding}].{field}";

    /// <summary>Declares what a method needs to name the bindings, and perhaps to take their stages.</summary>
    public void Declare(bool reacts)
    {
        code.Line($"Span<Binding<{V}>> laws = plan.BindingTable.Bindings<{V}>().Slice(0, {calls.Count});");
        foreach (int i in reacts ? all : [])
        {
            IEnumerable<string> fields = Inputs.Concat(calls.IsReversible(i) ? WayBack : []).Append("Rate").Select(field => Field(field, i));
            code.Line($"ref Binding<{V}> law{i} = ref laws[{i}];");
            code.Line($"{V} {string.Join(", ", fields.Concat(State(calls.IsReversible(i)).Select(name => name + i)))};");
        }

        code.Lines(reacts ? $"ReadOnlySpan<StagePair<{V}>> pairs = plan.BindingTable.Pairs<{V}>();\nint common = plan.BindingTable.Common;" : "");
    }

    /// <summary>Emits what leads from the amounts and their forces to the first stage.</summary>
    public void Begin() => code.Block(null, () =>
    {
        code.Comment("Each path follows its rarer reactant, whose rounding the other can bear.");
        Array.ForEach(all, Start);
    });

    /// <summary>Emits the stages, which set the mean rate of each binding.</summary>
    public void React()
    {
        int most = number.IsVector ? MostChains : 2 * MostChains, groups = (all.Length + most - 1) / most;
        foreach (IGrouping<int, int> group in all.GroupBy(i => i % groups))
        {
            code.Block(null, () => React([.. group]));
        }
    }

    /// <summary>Emits the kernel's method for a stage's guard.</summary>
    public void EmitGuard()
    {
        code.Line("/// <summary>Where both reactants are below the floor, it is as if the other one were absent.</summary>");
        code.Line(TermEmitter.Inline);
        code.Block($"private static {V} Guarded(in Binding<{V}> law, {V} factor, {V} rare)", () => code.Lines($"""
            {V} larger = {number.Class}.MaxNative(rare * law.PerScale, (law.Threshold - factor) * law.PerScale);
            return {Choice($"{Test("law.Limit", "<", "factor")} & {Test("larger", "<", "law.Floor")}", "law.Threshold", "factor")};
            """));
    }

    private static string[] State(bool isReversible) => ["even", "odd", "factor", "factorSlope", "inflow", .. isReversible ? ["inflowSlope"] : (string[])[]];

    private static string Fused(NumberType type, string a, string b, string c) => $"{type.Class}.MultiplyAddEstimate({a}, {b}, {c})";

    private void Start(int i)
    {
        (string law, string isRare) = ("law" + i, "isRare" + i);
        string Scaled(string scale, string field) => $"{law}.{scale} * {Field(field, i)}";
        string Size(string amount, string push) => $"{number.Class}.Abs({amount}{i}) + {number.Class}.Abs({push}{i})";
        code.Lines($"""
            {V} scaledA{i} = {Scaled("Scale", "A")}, scaledB{i} = {Scaled("Scale", "B")};
            {V} pushA{i} = {Scaled("PushScale", "ForceOnA")}, pushB{i} = {Scaled("PushScale", "ForceOnB")};
            {(number.IsVector ? V : "bool")} {isRare} = {Test(Size("scaledA", "pushA"), "<=", Size("scaledB", "pushB"))};
            {law}.Start = even{i} = {Choice(isRare, $"scaledA{i}", $"scaledB{i}")};
            inflow{i} = {Choice(isRare, $"pushA{i}", $"pushB{i}")};
            factor{i} = {law}.Threshold - {Choice(isRare, $"scaledB{i}", $"scaledA{i}")} + even{i};
            factorSlope{i} = inflow{i} - {Choice(isRare, $"pushB{i}", $"pushA{i}")};
            {law}.RateSoFar = {Fused(number, $"inflow{i}", $"{law}.OfPush", $"even{i} * {law}.OfStart")};
            """);
        code.Lines(!calls.IsReversible(i) ? "" : $"""
            inflowSlope{i} = {law}.Unit * ({law}.Turnover * inflow{i} - {Scaled("PushScale", "ForceOnBack")});
            inflow{i} = {Fused(number, $"{law}.Unit * {law}.Turnover", $"even{i}", $"inflow{i}")} - {Scaled("PushScale", "Back")};
            """);
        code.Line($"odd{i} = {First(i, $"(factor{i} - even{i})")};");
        code.Gap();
    }

    // The first stage has half the weight of the others, and none before it.
    private string First(int i, string factor) => Fused(number, number.Constant(0.5), $"inflow{i}", $"{number.Constant(0.5)} * even{i} * {factor}");

    private void React(int[] group)
    {
        // Without a way back, all have the same threshold, and so can share a note of the highest factor.
        Chain[] own = [.. group.Select(i => new Chain($"{i}", calls.IsReversible(i), calls.IsReversible(i) ? $"highest{i}" : "highest"))];
        Chain[] quick = number.IsVector ? own : [.. group.Where((_, k) => k % 2 == 0).Select((i, k) => Pack(i, group[Math.Min((2 * k) + 1, group.Length - 1)]))];
        NumberType type = number.IsVector ? number : Two;
        string Of(int k, Func<Chain, string> name) => number.IsVector ? name(own[k]) : $"{name(quick[k / 2])}[{k % 2}]";
        code.Comment("A guard is seldom needed, so the stages that all paths take only note how near they come to one.");
        foreach (IGrouping<string, Chain> alike in quick.GroupBy(each => each.Highest))
        {
            IEnumerable<string> firsts = alike.Select(each => $"factor{each.Name} - even{each.Name}");
            code.Line($"{type.Name} {alike.Key} = {firsts.Aggregate((highest, factor) => $"{type.Class}.MaxNative({factor}, {highest})")};");
        }

        code.Block(null, () => Stage(type, quick, ("odd", "even", "pairs[0].Odd"), isQuick: true));
        code.Block($"foreach (ref readonly StagePair<{V}> pair in pairs.Slice(1, common - 1))", () =>
        {
            Stage(type, quick, Even, isQuick: true);
            code.Gap();
            Stage(type, quick, Odd, isQuick: true);
        });
        Unpack(name => name == "even");
        IEnumerable<string> tests = number.IsVector
            ? group.GroupBy(i => own[Array.IndexOf(group, i)].Highest, i => $"law{i}.Limit", (highest, limits) =>
                $"{number.Class}.LessThanOrEqualAll({highest}, {limits.Aggregate((least, limit) => $"{number.Class}.MinNative({least}, {limit})")})")
            : group.Select((i, k) => Test(Of(k, each => each.Highest), "<=", $"law{i}.Limit"));
        code.Line($"int done = {string.Join(" && ", tests)} ? common : 0;");
        code.Block("if (done < pairs.Length)", () =>
        {
            Unpack(name => name is not ("even" or "odd"));
            code.Comment("These give the same bits wherever no guard is needed.");
            code.Block("for (; done < pairs.Length; done++)", () =>
            {
                code.Lines($"Lanes.ForgetLoads();\nref readonly StagePair<{V}> pair = ref pairs[done];");
                code.Block("if (done == 0)", () => Array.ForEach(group, i =>
                    code.Lines($"even{i} = law{i}.Start;\nodd{i} = {First(i, $"Guarded(in law{i}, factor{i} - even{i}, even{i})")};")));
                code.Continuation("else", () => Stage(number, own, Even, isQuick: false));
                Stage(number, own, Odd, isQuick: false);
            });
        });
        Array.ForEach(group, i => code.Line($"{Field("Rate", i)} = {Fused(number, $"even{i}", $"law{i}.OfEnd", $"law{i}.RateSoFar")};"));

        // The guarded stages read a single path's values back, or both copies would need registers.
        void Unpack(Func<string, bool> isWanted) => code.Lines(number.IsVector ? "" : string.Concat(group.SelectMany((i, k) =>
            State(own[k].IsReversible).Where(isWanted).Select(name => $"{name}{i} = {Of(k, each => name + each.Name)};\n"))));
    }

    private Chain Pack(int first, int second)
    {
        var chain = new Chain($"{first}And{second}", calls.IsReversible(first) || calls.IsReversible(second), $"highest{first}And{second}");
        string Of(string name, int i) => State(calls.IsReversible(i)).Contains(name) ? name + i : number.Zero;
        string Both(string name) => Two.Broadcast(first == second ? Of(name, first) : $"{Of(name, first)}, {Of(name, second)}");
        code.Line($"{Two.Name} {string.Join(", ", State(chain.IsReversible).Select(name => $"{name}{chain.Name} = {Both(name)}"))};");
        return chain;
    }

    private void Stage(NumberType type, Chain[] chains, (string Latest, string Older, string Row) names, bool isQuick)
    {
        (string latest, string older, string row) = names;
        string Column(string name) => $"{latest}{name} = {(type == number ? row + name : type.Broadcast(row + name))}";
        code.Line($"{type.Name} {Column("Size")}, {Column("Shrink")}, {Column("Time")};");
        foreach ((string i, bool isReversible, string highest) in chains)
        {
            (string amount, string factor) = (latest + i, $"{latest}Factor{i}");
            string inflow = isReversible ? Fused(type, $"{latest}Time", $"inflowSlope{i}", $"inflow{i}") : $"inflow{i}";
            string rest = type.IsVector ? $"Lanes.MultiplySubtract({latest}Size, {inflow}, {older}{i})" : Fused(type, $"{latest}Size", inflow, $"-{older}{i}");

            // Apart from the rest of the sum, this is computed in place.
            code.Lines(isQuick ? $"{older}{i} = {rest};" : "");
            code.Line($"{type.Name} {factor} = {Fused(type, $"{latest}Shrink", amount, Fused(type, $"{latest}Time", $"factorSlope{i}", "factor" + i))};");
            if (isQuick)
            {
                code.Line($"{older}{i} = {Fused(type, amount, factor, older + i)};");

                // In this order no processor lets a NaN hide a factor that was too high.
                code.Line($"{highest} = {type.Class}.MaxNative({factor}, {highest});");
                continue;
            }

            string next = Fused(type, amount, $"Guarded(in law{i}, {factor}, -{latest}Shrink * {amount})", rest);
            code.Line($"{older}{i} = {(older == "even" && type.IsVector ? Choice("pair.Live", next, $"even{i}") : next)};");
        }
    }

    private string Test(string left, string symbol, string right) =>
        number.IsVector ? $"{number.Class}.LessThan{(symbol == "<" ? "" : "OrEqual")}<double>({left}, {right})" : $"{left} {symbol} {right}";

    private string Choice(string test, string whenTrue, string whenFalse) =>
        number.IsVector ? $"{number.Class}.ConditionalSelect({test}, {whenTrue}, {whenFalse})" : $"({test} ? {whenTrue} : {whenFalse})";

    /// <summary>A recurrence, whose name ends those of its variables.</summary>
    private sealed record Chain(string Name, bool IsReversible, string Highest);
}
