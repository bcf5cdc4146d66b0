using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Builds dX = Σ ν·a dt + Σ ν·√(max(a, 0)/Ω) dW, with a sum over the directions of the reactions and Ω the system size.</summary>
internal sealed class EquationBuilder
{
    private readonly ExpressionGraph g = new(node => Limit.Chain.Check(node.Depth));
    private readonly Network network;
    private readonly List<Remark> remarks;
    private readonly Scaling scaling;
    private readonly SymbolTable symbols;
    private readonly NegativePopulations negatives;
    private readonly ModelValues values;
    private readonly LawSplitter splitter;
    private int processes;

    private EquationBuilder(Network network, double defaultSystemSize, List<Remark> remarks)
    {
        (this.network, this.remarks) = (network, remarks);
        Expression systemSize = g.Parameter(0, g.Constant(defaultSystemSize));
        symbols = new SymbolTable(network);
        negatives = new NegativePopulations(g, systemSize);
        scaling = new Scaling(systemSize, g.Divide(g.One, g.Call("Sqrt", systemSize)), negatives.Floor);
        values = new ModelValues(g, network, symbols, negatives);
        IEnumerable<Quantity> signed = values.Components.Where(component => component.Kind == QuantityKind.Parameter);
        splitter = new LawSplitter(g, new HashSet<Expression>(signed.Select(Running)));
    }

    public static LangevinEquation Build(Network network, double defaultSystemSize, List<Remark> remarks) =>
        new EquationBuilder(Assumptions.Complete(network, remarks), defaultSystemSize, remarks).Build();

    private LangevinEquation Build()
    {
        Named AtStart(Quantity quantity) => new(quantity.Id, values.Amount(quantity, Moment.Start));
        List<Named> observables = [.. Observables()];
        List<Named> initialState = [.. values.Components.Select(AtStart)];
        initialState.ForEach(component => Gaps.Refuse(component.Value));
        negatives.Exempt.UnionWith(values.Components.Where(component => AtStart(component).Value.Nominal < 0).Select(Running));
        List<EventTerm> events = [.. network.Events.Select(new EventBuilder(g, symbols, values, remarks).Build)];
        negatives.Exempt.UnionWith(events.SelectMany(each => each.Resets).Where(one => one.IsNegative).Select(one => one.Component));

        List<Draft> drafts = [.. network.Reactions.Select(Split)];
        List<(string Id, Channel Channel)> ruled = [.. values.Components.Where(component => component.Rate is not null).Select(component =>
            (component.Id, new Channel(Gaps.Refuse(values.Drift(component)), [new((Element)Running(component), g.One)])))];
        IEnumerable<Expression> laws = drafts.Select(draft => draft.Law).Concat(ruled.Select(each => each.Channel.Rate));
        negatives.Remainders.AddFrom(laws, splitter.Signs);
        IEnumerable<Channel> channels = drafts.SelectMany(draft => new[] { draft.Forward, draft.Reverse });
        var rule = new SignRule(g, negatives, splitter.Signs, [.. channels, .. ruled.Select(each => each.Channel)]);
        List<ReactionTerm> reactions = [.. drafts.Select(draft => Term(draft, rule))];
        List<Flux> rateRules =
            [.. ruled.Select(each => new Flux($"The rate rule of {each.Id}", rule.Rate(each.Channel), each.Channel.Changes))];
        observables.AddRange(reactions.Select(reaction => new Named(reaction.Id, reaction.Drift.Rate)));
        remarks.AddRange(network.Constraints.Select(at => new Remark(NetworkDiagnostics.UncheckedConstraint, at, [])));
        List<bool> isPopulation = [.. values.Components.Select(component => Running(component).IsNoisy)];
        if (initialState.Count == 0)
        {
            // The solver needs a state, and a model of rules alone is still worth evaluating over time.
            initialState.Add(new Named("(none)", g.Zero));
            observables.Insert(0, initialState[0]);
            isPopulation.Add(false);
        }

        List<Named> parameters = [.. values.Parameters.Select(AtStart)];
        return new LangevinEquation(g, initialState, isPopulation, scaling, parameters, reactions, rateRules, processes, observables)
        {
            Events = events,
            HeldComponents = values.Components.Count(ModelValues.IsHeld),
        };
    }

    private Expression Running(Quantity quantity) => values.Amount(quantity, Moment.Running);

    private IEnumerable<Named> Observables() => values.Components.Concat(network.Quantities)
        .GroupBy(quantity => quantity.Id, (id, same) => new Named(id, Running(same.First())))
        .Concat(network.Quantities.Where(q => q.Kind == QuantityKind.Species).Select(q => new Named($"[{q.Id}]", values.Concentration(q))));

    private Draft Split(Reaction reaction)
    {
        List<Change> changes = [.. values.Changes(reaction)];
        Expression law = values.Law(reaction, Moment.Running);
        changes.ForEach(change => Gaps.Refuse(g.Multiply(change.Coefficient, law)));
        Directions directions = splitter.Split(law, reaction.IsReversible, changes, Repeated(reaction));
        if (directions.IsUnsplit)
        {
            remarks.Add(new Remark(NetworkDiagnostics.UnsplitLaw, reaction.Position, [reaction.Id]));
        }

        List<Change> reversed = [.. changes.Select(change => change with { Coefficient = g.Negate(change.Coefficient) })];
        var forward = new Channel(directions.Forward ?? g.Zero, changes);
        return new Draft(reaction, law, directions, forward, new Channel(directions.Reverse ?? g.Zero, reversed));
    }

    private ReactionTerm Term(Draft draft, SignRule rule)
    {
        (Expression forward, Expression reverse) = (rule.Rate(draft.Forward), rule.Rate(draft.Reverse));
        bool isGuarded = forward != draft.Forward.Rate || reverse != draft.Reverse.Rate;
        Expression Noise(Expression? law, Expression rate)
        {
            if (law is null)
            {
                return g.Zero;
            }

            // A rate that is negative because its population is makes no noise, or an extinct species could come back.
            Expression variance = draft.Directions.MayBeNegative
                ? g.Call("Abs", negatives.AsZero(law))
                : g.Select(g.Less(g.Zero, rate), rate, g.Zero);
            return g.Multiply(g.Call("Sqrt", variance), g.Increment(processes++));
        }

        Expression noise = g.Subtract(Noise(draft.Directions.Forward, forward), Noise(draft.Directions.Reverse, reverse));
        var drift = new Flux(Label(draft.Reaction), isGuarded ? g.Subtract(forward, reverse) : draft.Law, draft.Forward.Changes);
        return new ReactionTerm(draft.Reaction.Id, drift, drift with { Rate = g.Multiply(noise, scaling.NoiseScale) });
    }

    private HashSet<Expression> Repeated(Reaction reaction) => [.. reaction.Participants
        .GroupBy(participant => (participant.Species.Id, participant.IsProduct))
        .Where(group => group.Sum(participant => values.Stoichiometry(participant).Nominal) >= 2)
        .Select(group => Running(symbols.Quantities[group.Key.Id]))];

    private static string Label(Reaction reaction)
    {
        const int longest = 120;
        static string Item(Participant participant) => participant.Stoichiometry switch
        {
            Number { Value: 1 } => participant.Species.Id,
            Number number => FormattableString.Invariant($"{number.Value} {participant.Species.Id}"),
            _ => "n " + participant.Species.Id,
        };
        string Side(bool isProduct) => string.Join(" + ", reaction.Participants.Where(one => one.IsProduct == isProduct).Select(Item));
        string label = $"{reaction.Id}: {$"{Side(false)} -> {Side(true)}".Trim()}";
        return label.Length > longest ? label.Substring(0, longest) + "…" : label;
    }

    /// <summary>A reaction before the <see cref="SignRule"/>, which must see them all. A direction that it lacks has rate 0.</summary>
    private sealed record Draft(Reaction Reaction, Expression Law, Directions Directions, Channel Forward, Channel Reverse);
}
