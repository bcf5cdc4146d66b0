using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Schemes;
using MskRock.Generator.Support;

namespace MskRock.Generator.Passes;

/// <summary>
/// For a problem too large for locals and small enough to write out, pastes the drift into the later outer stages, and updates each
/// component as soon as its force is known. The force then never goes through memory, and the loop calls nothing.
/// </summary>
internal sealed class StageFusion
{
    // Past these, the loop outgrows the processor's cache of decoded instructions.
    private const int MostComponents = 64, MostOperations = 600;
    private readonly int dimension;
    private readonly List<Access> body = [];
    private readonly Dictionary<Expression, Expression> held = [];
    private readonly HashSet<string> passing = [];
    private readonly NameSupply names = new();

    private StageFusion(int dimension) => this.dimension = dimension;

    /// <summary>The same loop with no field left in it, or null if the problem does not suit.</summary>
    public static StageLoop? Fuse(StageLoop loop, ProblemAnalysis analysis)
    {
        if (analysis.Problem.Dimension.Constant is not (int dimension and <= MostComponents) || loop.Row != Row.Later(loop.Row.Table)
            || (analysis.IsMultirate && !analysis.InnerInLocals)
            || loop.Body.OfType<Evaluate>().ToList() is not [{ Term: { Unrolled: not null, Operations: <= MostOperations } } call])
        {
            return null;
        }

        var fusion = new StageFusion(dimension);
        List<Update> updates = [.. loop.Body.Reverse().TakeWhile(statement => statement is Update).Reverse().Cast<Update>()];
        fusion.passing.UnionWith([call.Result.Span, .. updates.Where(IsPassing).Select(update => update.Target.Span)]);
        fusion.Append(loop.Body.Take(loop.Body.Count - updates.Count).SelectMany(fusion.WriteOut));
        for (int i = 0; i < dimension; i++)
        {
            fusion.InsertEarly([.. updates.Select(update => At(update, i))]);
        }

        return loop with { Body = [.. fusion.body.Select(each => each.Statement)] };
    }

    private static bool IsPassing(Update update) => update.Target.Extent == Extent.OnePass;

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
            each is Store store ? (Expression)new Element(store.Array, store.Index) : (each as Declare)?.Local ?? (each as Assign)?.Local);
        return new(statement, [.. new[] { statement }.Nodes().Where(node => node is Local or Element)], [.. targets.OfType<Expression>()]);
    }

    private IEnumerable<Statement> WriteOut(Statement statement) => statement switch
    {
        Evaluate call =>
        [
            .. Enumerable.Range(0, dimension).Except(call.Term.Writes!).Select(i => At(new Update(call.Result, Notation.Zero), i)),
            .. new Pasting(call, i => new Element(call.Point.Span, new IntegerConstant(i))).Bind(call.Term.Unrolled!.Value)
                .Select(each => each is Store store ? store with { Array = call.Result.Span } : each),
        ],
        Subroutine part => part.Body,
        Update update => Enumerable.Range(0, dimension).Select(i => At(update, i)),
        _ => [statement],
    };

    private void Append(IEnumerable<Statement> statements) => body.AddRange(InLocals(statements).Select(WithPlaces));

    // The last update moves the point, which the drift of other components may still need. If not, it is spared a reload.
    private void InsertEarly(Store[] updates)
    {
        List<Statement> group = [.. InLocals(updates)];
        (int first, int last) = (Earliest(group.Take(group.Count - 1)), Earliest(group));
        if (first == last && group is [.., Store stored, Store moved])
        {
            var place = new Element(stored.Array, stored.Index);
            var local = new Local(IrType.Real, names.Fresh(stored.Array + place.Slot));
            group.RemoveRange(group.Count - 2, 2);
            group.AddRange(
            [
                new Declare(local, stored.Value),
                stored with { Value = local },
                moved with { Value = moved.Value.Substitute(leaf => leaf == place ? local : leaf) },
            ]);
        }

        body.Insert(last, WithPlaces(group[^1]));
        body.InsertRange(first, group.Take(group.Count - 1).Select(WithPlaces));
    }

    private int Earliest(IEnumerable<Statement> statements) => 1 + statements.Select(WithPlaces).Max(later => body.FindLastIndex(
        earlier => later.Reads.Overlaps(earlier.Writes) || later.Writes.Overlaps(earlier.Reads) || later.Writes.Overlaps(earlier.Writes)));

    // What passes from one statement to another is held in a new local.
    private IEnumerable<Statement> InLocals(IEnumerable<Statement> statements)
    {
        Expression Read(Expression node) => held.TryGetValue(node, out Expression? local) ? local : node.WithOperands(Read);
        foreach (Statement statement in statements.Select(each => new[] { each }.Rewrite(Read, same => same)[0]))
        {
            if (statement is Store store && passing.Contains(store.Array))
            {
                var place = new Element(store.Array, store.Index);
                var local = new Local(IrType.Real, names.Fresh(store.Array + place.Slot));
                held[place] = local;
                yield return new Declare(local, store.Value);
            }
            else
            {
                yield return statement;
            }
        }
    }

    private sealed record Access(Statement Statement, HashSet<Expression> Reads, HashSet<Expression> Writes);
}
