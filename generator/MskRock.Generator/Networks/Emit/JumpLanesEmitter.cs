using MskRock.CompilerServices;
using MskRock.Generator.Algebra;
using MskRock.Generator.Analysis;
using MskRock.Generator.Emit;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Emit;

/// <summary>Emits the direct method for a small network, as straight-line code in which each lane takes its own jump by masks.</summary>
internal sealed class JumpLanesEmitter(CodeWriter code, NumberType number, ExpressionGraph g, JumpProcess jumps, Func<Expression, Expression?> readConstant)
{
    // Past this many operations in a jump, the tree is quicker on one path than this is on four. A function counts as several.
    private const int MostOperations = 2000, OfAChannel = 5, OfAFunction = 30;

    // A real number has a bit for each.
    private const int MostTriggers = 52;

    // The running sum goes by groups of this size, so that its additions do not all wait for each other.
    private const int Group = 4;

    // With more channels, it is quicker to number the one that fires, and let the driver look up its changes.
    private const int MostMasked = 14;

    // Shared parts could make a deeper product exponentially long.
    private const int DeepestProduct = 12;

    // Counting the channels that are passed takes so many chains of additions.
    private const int Counters = 4;

    public static NumberType[] Widths => [NumberType.Vector, NumberType.Vector512];

    private string Lanes => number.Name;

    private string Class => number.Class;

    public static bool Suits(JumpProcess jumps)
    {
        List<Expression> nodes = jumps.Channels.Select(each => each.Flux.Rate).Concat(jumps.Triggers).Closure(node => node.Varies);
        int operations = jumps.Channels.Sum(each => OfAChannel + each.Flux.Changes.Count) + nodes.Where(node => node.Varies).Sum(node =>
            node is Call call && MathFunctions.Find(call.Function, call.Arguments.Count) is { IsInstruction: false } ? OfAFunction : 1);
        return jumps is { IsExact: true, Channels.Count: > 0, Triggers.Count: <= MostTriggers } && operations <= MostOperations;
    }

    public static bool MakesChanges(JumpProcess jumps) => jumps.Channels.Count <= MostMasked;

    public void Emit()
    {
        code.Line(TermEmitter.Hot);
        code.Block($"public void Jump(Span<{Lanes}> x, ref LaneJump<{Lanes}> jump)", Jump);
        if (jumps.Triggers.Count > 0)
        {
            code.Line(TermEmitter.Hot);
            code.Block($"public {Lanes} Triggers({Lanes} t, ReadOnlySpan<{Lanes}> x)", () =>
            {
                Expression bits = jumps.Triggers.Select((trigger, i) => g.Select(trigger, g.Constant(Math.Pow(2, i)), g.Zero)).Aggregate(g.Add);
                Declare([("Each trigger is one bit.", "bits", bits)], _ => true);
                code.Line("return bits;");
            });
        }
    }

    private void Jump()
    {
        code.Lines(jumps.Channels.Any(each => each.Flux.Rate.Reads(Inputs.Time)) ? $"{Lanes} t = jump.Time;" : "");

        // Only a division gives the very number that a law may compare an amount with.
        HashSet<Expression> compared = [.. jumps.Channels.Where(each => each.Kind != RateKind.Rising).SelectMany(each => LawForms.Populations(each.Flux.Rate))];
        LanePrinter printer = Declare([.. jumps.Channels.Select((each, j) => (each.Flux.Label, $"rate{j}", InMolecules(each.Flux.Rate)))], compared.Contains, Sum);
        int count = jumps.Channels.Count;
        code.Comment("A lane jumps by the first channel whose sum is past its point. No sum is past that of a lane which waits.");
        code.Line($"{Lanes} jumps = {Class}.GreaterThan<double>(sum{count - 1} * jump.Room, jump.Wait);");
        code.Line($"{Lanes} point = {Class}.ConditionalSelect(jumps, jump.Choice * sum{count - 1}, {number.Constant(double.PositiveInfinity)});");
        code.Line($"jump.Total = sum{count - 1};");
        if (MakesChanges(jumps))
        {
            Changes(printer);
        }
        else
        {
            string[] passed = [.. Enumerable.Range(0, Counters).Select(k => $"passed{k}")];
            code.Line($"{Class}<long> {string.Join(", ", passed.Select(each => each + " = default"))};");
            Enumerable.Range(0, count).ToList().ForEach(j => code.Line($"{passed[j % Counters]} += {Class}.As<double, long>({Class}.LessThanOrEqual<double>(sum{j}, point));"));
            code.Line($"jump.Channel = {Class}.As<long, double>(-({string.Join(" + ", passed)}));");
        }
    }

    // The running sum follows each rate at once, since the registers cannot hold all the rates.
    private void Sum(int j)
    {
        int first = j - (j % Group);
        string part = string.Join(" + ", Enumerable.Range(first, j - first + 1).Select(k => $"rate{k}"));
        code.Line($"{Lanes} sum{j} = {(first == 0 ? part : j == first ? $"sum{first - 1} + {part}" : $"sum{first - 1} + ({part})")};");
    }

    // A product of populations takes their counts as they are, and has their units in one constant. Any other law is left as it is.
    private Expression InMolecules(Expression rate)
    {
        (Expression constant, List<Expression> counts) = (g.One, []);
        bool Collect(Expression x)
        {
            if (!x.Varies || x is Element { IsNoisy: true })
            {
                constant = x is Element population ? g.Divide(constant, jumps.Components[population.Slot].Size) : g.Multiply(constant, x);
                counts.AddRange(x.Varies ? [g.State(((Element)x).Slot, isNoisy: false)] : []);
                return true;
            }

            return x is Binary { Operator: "*" } ? Collect(x[0]) && Collect(x[1]) : x is Binary { Operator: "/" } && !x[1].Varies && Collect(x[0]) && Collect(g.Divide(g.One, x[1]));
        }

        return rate.Depth <= DeepestProduct && Collect(rate) ? counts.Aggregate(constant, g.Multiply) : rate;
    }

    private void Changes(LanePrinter printer)
    {
        ILookup<int, int> lastChanges = jumps.Channels.SelectMany((each, j) => each.Flux.Changes.Select(change => (change.Component.Slot, j)))
            .GroupBy(use => use.Slot, use => use.j).ToLookup(uses => uses.Max(), uses => uses.Key);
        HashSet<int> begun = [];
        for (int j = 0; j < jumps.Channels.Count; j++)
        {
            code.Comment(jumps.Channels[j].Flux.Label);
            code.Line($"{Lanes} past{j} = {Class}.LessThan<double>(point, sum{j}) & {Lanes}.One, fired{j} = past{j}{(j == 0 ? "" : $" - past{j - 1}")};");
            foreach ((Element component, Expression molecules) in jumps.Channels[j].Flux.Changes)
            {
                (int i, bool isLoss) = (component.Slot, molecules is RealConstant { Value: < 0 });
                Expression size = isLoss ? g.Negate(molecules) : molecules;
                string change = $"{(isLoss ? '-' : '+')} {(size.Is(1) ? "" : printer.Print(readConstant(size) ?? size) + " * ")}fired{j}";
                bool isFirst = begun.Add(i);
                string target = lastChanges[j].Contains(i) ? $"x[{i}]" : isFirst ? $"{Lanes} count{i}" : $"count{i}";
                code.Line($"{target} = {(isFirst ? $"x[{i}]" : $"count{i}")} {change};");
            }
        }
    }

    // Declares some values, after the amounts that they read.
    private LanePrinter Declare(List<(string Comment, string Name, Expression Value)> values, Func<Expression, bool> isCompared, Action<int>? follow = null)
    {
        List<Statement> body = [new Comment("From molecules to amounts.")];
        Dictionary<Expression, Expression> amounts = [];
        foreach (Element population in values.SelectMany(each => LawForms.Populations(each.Value)).Distinct().OrderBy(each => ((Element)each).Slot))
        {
            Expression size = jumps.Components[population.Slot].Size;
            var amount = new Local(IrType.Real, $"amount{population.Slot}");
            body.Add(new Declare(amount, isCompared(population)
                ? new Binary(IrType.Real, "/", population, readConstant(size)!)
                : new Binary(IrType.Real, "*", population, readConstant(g.Divide(g.One, size))!)));
            amounts[population] = amount;
        }

        var builder = new Sharing([.. values.Select(each => each.Value)], node => amounts.TryGetValue(node, out Expression? at) ? at : readConstant(node), (_, value) =>
        {
            var local = new Local(IrType.Real, $"value{body.Count}");
            body.Add(new Declare(local, value));
            return local;
        });
        List<int> ends = [amounts.Count == 0 ? 1 : 0];
        foreach ((string comment, string name, Expression value) in values)
        {
            body.Add(new Comment(comment));
            body.Add(new Declare(new Local(IrType.Real, name), builder.Express(value)));
            ends.Add(body.Count);
        }

        code.Line($"x = x.Slice(0, {jumps.Components.Count});");
        var printer = new StatementPrinter(code, number, new Uniformity(body, values.Select(each => each.Name)), new Bindings(), indicesAreSafe: true);
        for (int j = 0; j < values.Count; j++)
        {
            printer.Print(body.GetRange(ends[j], ends[j + 1] - ends[j]));
            follow?.Invoke(j);
        }

        return printer.Expressions;
    }
}
