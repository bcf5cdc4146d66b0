using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Breakpoints;

/// <summary>
/// Turns a term into code that lists the times at which it may jump or kink. What depends only on parameters is kept as it is, loops
/// over tables included. Where the state or the time chooses a branch, both are taken, since a needless breakpoint does no harm.
/// </summary>
internal sealed class BreakpointFinder
{
    // A loop that only the time would end, such as one that adds a period until it passes t, is followed this far.
    private const int MostRounds = 10_000;

    // Loops in loops multiply the times that a body is read. Past this many trial rounds, no further loop is followed.
    private const int MostTrials = 2000;

    private readonly ExpressionGraph g = new();
    private readonly Listing listing;
    private readonly TimedValues values;
    private readonly Func<string, string> whole;
    private readonly Func<Element, bool> isKnown;
    private readonly HashSet<Local> assigned;

    // By local, by length, and by whole array, whose elements are not told apart.
    private Dictionary<object, Known> known = [];
    private bool isLookingAhead;
    private int trials;

    private BreakpointFinder(IReadOnlyList<Statement> body, Listing listing, Func<Element, bool> isKnown)
    {
        (this.listing, this.isKnown, whole) = (listing, isKnown, body.WholeArrays());
        assigned = [.. body.Flatten().OfType<Assign>().Select(assign => assign.Local)];
        var crossings = new Crossings(g, new Pieces(g), name => listing.NewVariable(IrType.Real, name));
        values = new TimedValues(g, Read, where => Array.ForEach(where, piece => listing.Add(crossings.Of(piece))), listing.Under);
    }

    /// <summary>Adds a term's breakpoints to a listing, given its arrays' lengths and the components that the listing may read.</summary>
    public static void Find(
        IReadOnlyList<Statement> body, Dictionary<string, Expression> lengths, Listing listing, Func<Element, bool> isKnown)
    {
        var finder = new BreakpointFinder(body, listing, isKnown);
        lengths.ToList().ForEach(each => finder.known[new Length(each.Key)] = finder.values.Fixed(each.Value));
        finder.Run(body);
    }

    private static IEnumerable<Expression> Conjuncts(Expression test) =>
        test is Binary { Operator: "&&" } ? test.Operands.SelectMany(Conjuncts) : [test];

    private Known Read(Expression node) => node is not Element element ? Lookup(node)
        : isKnown(element) ? values.Fixed(element)
        : Lookup(whole(element.Array));

    private Known Lookup(object key) => known.TryGetValue(key, out Known? value) ? value : Known.Nothing;

    private void Run(IReadOnlyList<Statement> block)
    {
        for (int i = 0; i < block.Count; i++)
        {
            switch (block[i])
            {
                case Declare declare:
                    known[declare.Local] = Keep(declare.Local.Name, values.Of(declare.Value), mayChange: assigned.Contains(declare.Local));
                    break;
                case Assign assign:
                    Set(assign.Local, values.Of(assign.Value));
                    break;
                case DeclareArray array:
                    known[new Length(array.Array)] = values.Fixed(new IntegerConstant(array.Length));
                    break;
                case DeclareSlice slice:
                    known[new Length(slice.Array)] = Keep("length", values.Of(slice.Length));
                    break;
                case Store store:
                    values.Of(store.Index);
                    Piece[] stored = Keep("item", values.Of(store.Value)).Pieces;
                    known[whole(store.Array)] = new Known(null, Pieces.Either([.. Lookup(whole(store.Array)).Pieces, .. stored]));
                    break;
                case If branch:
                    Branch(branch);
                    break;
                case While loop:
                    Loop(loop, [.. block.Skip(i + 1)]);
                    break;
            }
        }
    }

    // A local that is fixed and may change has a variable, which is assigned where the local is.
    private void Set(Local local, Known value)
    {
        if (Lookup(local).Fixed is Local variable && value.Fixed is { } next)
        {
            listing.Add([new Assign(variable, next)]);
        }
        else
        {
            known[local] = Keep(local.Name, value) with { Fixed = null };
        }
    }

    private Known Keep(string name, Known value, bool mayChange = false)
    {
        Piece Kept(Piece piece) => piece.Map(part => listing.Keep(name, part)) with
        {
            Curve = piece.Curve is { } curve ? curve with { Argument = Kept(curve.Argument) } : null,
        };
        return value.Fixed is { } result
            ? values.Fixed(listing.Keep(name, result, mayChange))
            : new Known(null, [.. value.Pieces.Select(Kept)]);
    }

    private void Release(IEnumerable<Local> locals)
    {
        foreach (Local local in locals.Where(each => Lookup(each).Fixed is not null).ToList())
        {
            known[local] = Keep(local.Name, Lookup(local) with { Fixed = null });
        }
    }

    private void Branch(If branch)
    {
        Expression? test = values.Of(branch.Condition).Fixed is { } condition ? listing.Keep("taken", condition) : null;
        List<Local> changed = [.. branch.Then.Concat(branch.Else).Flatten().OfType<Assign>().Select(assign => assign.Local).Distinct()];
        Release(test is null ? changed : []);
        Dictionary<object, Known> before = new(known);
        listing.Under(test, () => Run(branch.Then));
        (Dictionary<object, Known> afterThen, known) = (known, before);
        listing.Under(test is null ? null : g.Not(test), () => Run(branch.Else));
        foreach ((object key, Known then) in afterThen.Select(each => (each.Key, each.Value)).Where(each => each.Value != Lookup(each.Key)))
        {
            known[key] = Keep("either", new Known(null, Pieces.Either([.. then.Pieces, .. Lookup(key).Pieces])));
        }
    }

    // A local stays fixed in a loop only if a trial round leaves it so.
    private void ReleaseUnsteady(While loop, List<Local> changed)
    {
        for (List<Local> lost = changed; lost.Count > 0;)
        {
            if (++trials > MostTrials)
            {
                Release(changed);
                return;
            }

            Dictionary<object, Known> before = new(known);
            listing.Capture(() => Run(loop.Body));
            (Dictionary<object, Known> after, known) = (known, before);
            lost = [.. changed.Where(local => Lookup(local).Fixed is not null && after[local].Fixed is null)];
            Release(lost);
        }
    }

    private void Loop(While loop, List<Statement> rest)
    {
        List<Assign> assignments = [.. loop.Body.Flatten().OfType<Assign>()];
        List<Local> changed = [.. assignments.Select(assign => assign.Local).Distinct()];
        ReleaseUnsteady(loop, changed);
        assignments.ForEach(Repeat);
        List<Expression?> tests = [.. Conjuncts(loop.Condition).Select(test => values.Quiet.Of(test).Fixed)];
        Expression bound = tests.OfType<Expression>().Aggregate((Expression)new BooleanConstant(true), g.And);

        // The time may choose the round whose values are used afterwards, as in a search for the last dose before t.
        List<Local> chosen = [.. changed.Where(local => tests.Contains(null) || Lookup(local).Fixed is null)];
        rest = !isLookingAhead && trials <= MostTrials && rest.Nodes().OfType<Local>().Intersect(chosen).Any() ? rest : [];
        LookAhead(rest);
        EquatableArray<Statement> body = listing.Capture(() =>
        {
            values.Of(loop.Condition);
            Run(loop.Body);
            LookAhead(rest);
        });
        listing.Loop(bound, body, tests.Contains(null) ? MostRounds : null);
        Release(tests.Contains(null) ? changed : []);
    }

    // Runs what follows a loop as if the loop ended here, on copies of the variables.
    private void LookAhead(List<Statement> rest)
    {
        (Dictionary<object, Known> before, bool wasLookingAhead) = (known, isLookingAhead);
        (known, isLookingAhead) = (new(before), true);
        foreach (Local local in rest.Flatten().OfType<Assign>().Select(assign => assign.Local).Distinct().Where(known.ContainsKey))
        {
            known[local] = Keep(local.Name, known[local], mayChange: true);
        }

        Run(rest);
        (known, isLookingAhead) = (before, wasLookingAhead);
    }

    // In a loop, u −= period gives u that stride.
    private void Repeat(Assign assign)
    {
        if (assign.Value is Binary { Operator: "+" or "-" } step && step.Left == assign.Local
            && Lookup(assign.Local) is { Fixed: null } value
            && !step.Right.Nodes().OfType<Local>().Any(assigned.Contains) && values.Quiet.Of(step.Right) is { Fixed: not null } stride)
        {
            known[assign.Local] = new Known(null, Pieces.Stride(value.Pieces, stride.Pieces));
        }
    }
}
