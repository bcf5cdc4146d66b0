using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// For a problem too large for locals and small enough to write out, pastes the drift into the loop of outer stages, and updates each
/// component as soon as its force is known. Such a loop waits for memory, so the force never goes there, and the point is read once.
/// </summary>
internal sealed class StageFusion
{
    // Past these, the loop outgrows the processor's cache of decoded instructions.
    private const int MostComponents = 64, MostOperations = 600;
    private readonly int dimension;
    private readonly bool fusesSums;
    private readonly List<Access> body = [];
    private readonly Dictionary<Expression, Expression> held = [];
    private readonly HashSet<string> passing = [];
    private readonly NameSupply names = new();

    // Without noise, a state may rest on an unstable equilibrium for as long as its drift is exactly zero.
    private StageFusion(ProblemAnalysis analysis) =>
        (dimension, fusesSums) = (analysis.Problem.Dimension.Constant!.Value, analysis.Diffusion is not null);

    /// <summary>Whether the loop over the outer stages of a step can be fused.</summary>
    public static bool Suits(StageLoop loop, ProblemAnalysis analysis) =>
        analysis is { AllInLocals: false, Problem.Dimension.Constant: <= MostComponents } && loop.Row == Row.Later(loop.Row.Table)
        && (!analysis.IsMultirate || analysis.InnerInLocals)
        && loop.Body.OfType<Evaluate>().ToList() is [{ Term: { Unrolled: not null, IsWatched: false, Operations: <= MostOperations } }];

    /// <summary>The same loop with no field left in it, after what it needs declared.</summary>
    public static Statement[] Fuse(StageLoop loop, ProblemAnalysis analysis)
    {
        List<If> ending = [.. loop.Body.OfType<If>().Where(branch => branch.Condition == Plan.IsFirstStage)];
        List<Statement> stage = [.. loop.Body.Take(loop.Body.Count - ending.Count)];
        List<Update> updates = [.. Enumerable.Reverse(stage).TakeWhile(statement => statement is Update).Reverse().Cast<Update>()];
        Evaluate drift = stage.OfType<Evaluate>().Single();
        var fusion = new StageFusion(analysis);
        fusion.passing.Add(drift.Result.Span);
        fusion.passing.UnionWith(updates.Where(update => update.Target.Extent == Extent.OnePass).Select(update => update.Target.Span));
        stage.Take(stage.Count - updates.Count).SelectMany(fusion.WriteOut).ToList().ForEach(fusion.Append);
        fusion.SurroundCall();

        int[] late = stage.Flatten().Any(statement => statement is StageLoop or Invoke) ? analysis.Fast!.Touched! : [];
        List<Update> early = loop.Part == StagePart.Numbered && IsAlwaysFinite(drift.Term)
            ? updates.ConvertAll(update => update with { Value = KernelFunctions.WithoutMasks(update.Value) })
            : updates;
        Enumerable.Range(0, fusion.dimension).Except(late).ToList().ForEach(i => fusion.Insert(early, i));
        fusion.Reload(stage.Flatten().OfType<StageLoop>().Any() ? late : [], updates);
        Array.ForEach(late, i => fusion.Insert(updates, i));
        return
        [
            .. loop.Part == StagePart.Numbered ? [Notation.Define(Plan.Carried, Notation.Broadcast(RealConstant.Of(1)))] : (Statement[])[],
            loop with { Body = [.. fusion.body.Select(each => each.Statement), .. ending.Replace<Update>(fusion.WriteOut)] },
        ];
    }

    // A lane that has finished multiplies its force by zero, and needs a mask only if that may be no number.
    private static bool IsAlwaysFinite(TermAnalysis drift) => drift.Outline.Nodes().All(node =>
        InlinedTerm.IsInvariant(node) || node is Element or Local or Unary or Conditional or Call { Function: "Abs" or "Min" or "Max" }
        || (node is Binary binary && (binary.Operator is not ("/" or "%") || InlinedTerm.IsInvariant(binary.Right))));

    private static Store At(Update update, int i) =>
        new(update.Target.Span, new IntegerConstant(i), update.Value.Substitute(leaf => At(leaf, i)));

    private static Expression At(Expression leaf, int i) => leaf switch
    {
        Coefficient number => Notation.Named(number.Row + number.Name, number),
        Field field => new Element(field.Span, new IntegerConstant(i)),
        _ => leaf,
    };

    private static Access WithPlaces(Statement statement)
    {
        Statement[] all = [.. new[] { statement }.Flatten()];
        IEnumerable<Expression?> targets = all.Select(each =>
            each is Store store ? (Expression)new Element(store.Array, store.Index) : each.Target());
        return new(statement, [.. new[] { statement }.Nodes().Where(node => node is Local or Element)], [.. targets.OfType<Expression>()]);
    }

    private IEnumerable<Statement> WriteOut(Statement statement) => statement switch
    {
        Evaluate call =>
        [
            .. Enumerable.Range(0, dimension).Except(call.Term.Writes!).Select(i => At(new Update(call.Result, Notation.Zero), i)),
            .. new Pasting(call, i => At(call.Point, i))
                .Bind(fusesSums ? FusedSums.Apply(call.Term.Unrolled!.Value) : call.Term.Unrolled!.Value)
                .Select(each => each is Store store ? store with { Array = call.Result.Span } : each),
        ],
        Subroutine part => part.Body,
        Update update => Enumerable.Range(0, dimension).Select(i => At(update, i)),
        _ => [statement],
    };

    private void Append(Statement statement) => body.AddRange(InLocals(statement, isReadAgain: false).Select(WithPlaces));

    // Inner stages need the registers, so what the components that waited for them need is read again.
    private void Reload(int[] components, List<Update> updates)
    {
        foreach (Local number in updates.SelectMany(update => At(update, 0).Value.Nodes()).OfType<Local>().Distinct())
        {
            if (components.Length > 0 && number.Definition is { } value && value.Nodes().Any(node => node is Coefficient))
            {
                body.Add(WithPlaces(new Declare((Local)(held[number] = new Local(IrType.Real, number.Name + "Again")), value)));
            }
        }
    }

    // Inner stages are a long chain of operations. What they need comes first, and the rest fills the waits for their start and their end.
    private void SurroundCall()
    {
        int call = body.FindIndex(each => each.Statement is Invoke);
        if (call < 0)
        {
            return;
        }

        int first = body.FindLastIndex(call, each => each.Statement is Comment);
        List<Access> needed = body.GetRange(first + 1, call - first - 1), others = [];
        foreach (Access earlier in body.Take(first).Reverse())
        {
            (needed.Exists(later => later.Follows(earlier)) ? needed : others).Insert(0, earlier);
        }

        List<Access> stores = needed.FindAll(each => each.Statement is Store), after = [.. body.Skip(call + 1)];
        (Access begin, Access[] stages) = (body[call], [body[first], after[0]]);
        body.Clear();
        body.AddRange(needed.Except(stores));
        stores.ForEach(store => Place([store]));
        int before = 3 * others.Count / 5;
        body.AddRange([begin, .. others.Take(before), .. stages, .. others.Skip(before), .. after.Skip(1)]);
    }

    // Updates a component as early as it can be. Its point must wait for the last force that reads it, but its increment need not.
    private void Insert(List<Update> updates, int i)
    {
        List<Access> group = [.. updates.Take(updates.Count - 1).SelectMany(update => InLocals(At(update, i), isReadAgain: true)).Select(WithPlaces)];
        int end = Place(group);
        if (body.Skip(end).Any(each => each.Reads.Contains(At(Field.End, i))))
        {
            updates.ForEach(update => held.Remove(At(update.Target, i)));
        }

        Place([WithPlaces(InLocals(At(updates[^1], i), isReadAgain: false).Single())]);
    }

    // Returns where the statements end.
    private int Place(List<Access> group)
    {
        int at = 1 + group.Max(later => body.FindLastIndex(later.Follows));
        body.InsertRange(at, group);
        return at + group.Count;
    }

    // What passes from one statement to another is held in a new local.
    private Statement[] InLocals(Statement statement, bool isReadAgain)
    {
        Expression Read(Expression node) => held.TryGetValue(node, out Expression? local) ? local : node.WithOperands(Read);
        statement = statement.Rewrite(Read);
        if (statement is not Store store || !(isReadAgain || passing.Contains(store.Array)))
        {
            return [statement];
        }

        Declare value = Hold(new Element(store.Array, store.Index), store.Value);
        return passing.Contains(store.Array) ? [value] : [value, store with { Value = value.Local }];
    }

    private Declare Hold(Element place, Expression value)
    {
        var local = new Local(IrType.Real, names.Fresh(place.Array + place.Slot));
        held[place] = local;
        return new Declare(local, value);
    }

    private sealed record Access(Statement Statement, HashSet<Expression> Reads, HashSet<Expression> Writes)
    {
        public bool Follows(Access earlier) =>
            Reads.Overlaps(earlier.Writes) || Writes.Overlaps(earlier.Reads) || Writes.Overlaps(earlier.Writes);
    }
}
