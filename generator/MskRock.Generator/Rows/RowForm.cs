using MskRock.Generator.Analysis;
using MskRock.Generator.Ir;
using MskRock.Generator.Support;

namespace MskRock.Generator.Rows;

/// <summary>
/// A term taken apart into <see cref="Part"/>s, which the runtime can run for any rows. The generator proves only that turns pass nothing to
/// each other. Which rows they read and write is left to a trace at run time, so indices may come from arrays.
/// </summary>
internal sealed class RowForm
{
    // A loop with so few turns is no more than some statements.
    private const int MostTurnsOfAShortLoop = 8;
    private const int MostParts = 64;
    private readonly NameSupply names = new();
    private readonly Uniformity uniformity;

    private RowForm(EquatableArray<Statement> body)
    {
        uniformity = new(body);
        IEnumerable<string> used = body.Flatten().Select(each => each.Target()?.Name ?? (each as DeclareSlice)?.Array).OfType<string>();
        used.Distinct().ToList().ForEach(name => names.Fresh(name));
        Obstacle = uniformity.Obstacle is not null || Hazards.DependOnState(body) || body.Flatten().OfType<While>().Any(loop => uniformity.Varies(loop.Condition))
                ? "an index, a loop or an exception depends on the state or the time"
            : body.Flatten().Any(each => each is DeclareArray) ? "it has a local array"
            : null;
        Control = Obstacle is null ? Visit(Checks.Introduce(body, names), [], [], []) : [];
        Total = new(IrType.Real, names.Fresh("total"));
    }

    /// <summary>A local that the term does not use, in which a turn can gather its row.</summary>
    public Local Total { get; }

    /// <summary>Why the term cannot be taken by rows, or null.</summary>
    public string? Obstacle { get; private set; }

    public List<Part> Parts { get; } = [];

    /// <summary>The loops and branches around the parts, with a <see cref="PartCall"/> in place of each.</summary>
    public EquatableArray<Statement> Control { get; }

    public static RowForm Of(EquatableArray<Statement> body) => new(body);

    // Rows of a sparse matrix and components of a cell are too few to be worth a part of their own.
    private static bool IsLong(CountedLoop? loop, IEnumerable<Statement> before) => loop is not null
        && loop.Condition is not Binary { Right: IntegerConstant { Value: <= MostTurnsOfAShortLoop } }
        && !Slicing.Keep(before, Slicing.Needed([.. before], loop.Start)).Nodes().Concat(loop.Start.Nodes()).Any(node => node is Uniform { Format: "{0}[{1}]" });

    private static bool HasLongLoop(IReadOnlyList<Statement> statements) => statements.Select((statement, at) => statement switch
    {
        While loop => loop.Stores() && IsLong(CountedLoop.Of(statements.Take(at), loop), statements.Take(at)),
        If branch => HasLongLoop(branch.Then) || HasLongLoop(branch.Else),
        _ => false,
    }).Contains(true);

    // Each guard is a condition around the statements that depends on the state or the time. Those move into the parts.
    private EquatableArray<Statement> Visit(IReadOnlyList<Statement> statements, List<Statement> outside, List<Local> counters, List<Expression> guards)
    {
        List<Statement> control = [], before = [.. outside];
        foreach (Statement statement in statements.TakeWhile(_ => Obstacle is null))
        {
            EquatableArray<Statement> withoutStores = new[] { statement }.Without<Store>();
            switch (statement)
            {
                case If branch when branch.Stores() && !uniformity.Varies(branch.Condition):
                    control.Add(new If(branch.Condition, Visit(branch.Then, before, counters, guards), Visit(branch.Else, before, counters, guards)));
                    break;
                case If branch when new[] { branch }.Flatten().Any(each => each is While && each.Stores()):
                    Local taken = new(IrType.Boolean, names.Fresh("taken"));
                    List<Statement> tested = [.. before, new Declare(taken, branch.Condition)];
                    Visit(branch.Then, tested, counters, [.. guards, taken]).Concat(Visit(branch.Else, tested, counters, [.. guards, new Unary("!", taken)]))
                        .Where(each => each is not (Declare or Assign) || !uniformity.Varies(each.Target()!)).ToList().ForEach(control.Add);
                    break;
                case While loop when loop.Stores():
                    control.AddRange(VisitLoop(loop, before, counters, guards));
                    break;
                default:
                    control.AddRange([.. statement.Stores() ? Add(new([.. before], null, [statement]), counters, guards) : [], .. withoutStores]);
                    break;
            }

            before.AddRange(withoutStores.Without<Invoke>());
        }

        return [.. control];
    }

    private List<Statement> VisitLoop(While loop, List<Statement> before, List<Local> counters, List<Expression> guards)
    {
        if (CountedLoop.Of(before, loop) is not { } counted)
        {
            Obstacle = "a loop that writes the output does not count upwards in constant steps";
            return [];
        }

        // What a turn leaves in a local is marked as coming from a loop, which no part may need.
        List<Statement> turn = [.. loop.Body.Take(loop.Body.Count - 1)];
        List<Statement> outside = [.. before.Where(each => each.Target() != counted.Counter)];
        if (outside.UsedLocals().Contains(counted.Counter))
        {
            Obstacle = "a loop's counter is used before the loop";
            return [];
        }

        outside.Add(new While(new BooleanConstant(true), [.. Slicing.Carried(turn).Select(local => new Assign(local, local))]));
        if (counters.Count == Part.OuterCounters.Count || !HasLongLoop(turn))
        {
            // Only a later part could need what the loop leaves, and that one has the loop in its prelude.
            return Add(new([.. outside], counted, [.. turn]), counters, guards);
        }

        outside.Add(new Declare(counted.Counter, Part.OuterCounters[counters.Count]));
        return [loop with { Body = [.. Visit(turn, outside, [.. counters, counted.Counter], guards), loop.Body[^1]] }];
    }

    private List<Statement> Add(Part part, List<Local> counters, List<Expression> guards)
    {
        part = (part with { Body = guards.Aggregate(part.Body, (body, guard) => [new If(guard, body, [])]) }).Trimmed();
        Obstacle ??= part.Prelude.Flatten().Any(each => each is While) ? "a row needs a value that a loop passes from turn to turn, such as a sum"
            : part.Whole.Flatten().Any(ReadsOtherOutput) ? "it reads one component of its output for another"
            : Parts.Count >= MostParts ? $"it writes its output in over {MostParts} places"
            : null;
        if (Obstacle is not null)
        {
            return [];
        }

        int first = Parts.Count;
        Parts.AddRange(part.Loop is null ? [part] : VectorTurns.Find(Invariants.Hoist(part, names)).Select(each => Stencils.Find(each, names)));
        return [.. Enumerable.Range(first, Parts.Count - first).Select(index => new PartCall(index, [.. counters]))];

        static bool ReadsOtherOutput(Statement statement) => statement.Operands().SelectMany(Walk.Nodes)
            .Any(node => node is Element { Array: Arrays.Output } element && element.Index != (statement as Store)?.Index);
    }
}

/// <summary>Stands for a part, at the present counters of the loops around it.</summary>
internal sealed record PartCall(int Index, EquatableArray<Local> Counters) : Statement;
