using MskRock.CompilerServices;
using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>Builds dX = Σ ν·a dt + Σ ν·√(max(a, 0)/Ω) dW, with a sum over the directions of the reactions and Ω the system size.</summary>
internal sealed class EquationBuilder
{
    // Each that can be set becomes a field, and a larger model would pass the limit on those.
    private const int MostSettableLocals = 10_000;

    // Exact jumps on a larger network are too slow for a trial.
    private const int MostReactionsOfATrial = 256;

    private readonly ExpressionGraph g = new(node => Limit.Chain.Check(node.Depth));
    private readonly Network network;
    private readonly EquationOptions options;
    private readonly List<Remark> remarks;
    private readonly Scaling scaling;
    private readonly SymbolTable symbols;
    private readonly Premises premises;
    private readonly ReactionUnits units;
    private readonly NegativePopulations negatives;
    private readonly List<Quantity> locals;
    private readonly ModelValues values;
    private readonly LawSplitter splitter;
    private readonly HashSet<Element> uncounted = [];
    private int processes;

    private EquationBuilder(Network network, EquationOptions options, List<Remark> remarks)
    {
        (this.network, this.options, this.remarks) = (network, options, remarks);
        Expression systemSize = g.Parameter(0, g.Constant(options.SystemSize));
        symbols = new SymbolTable(network);
        premises = new Premises(g, systemSize);
        units = new ReactionUnits(network, symbols);
        negatives = new NegativePopulations(g, premises);
        scaling = new Scaling(systemSize, g.Divide(g.One, g.Call("Sqrt", systemSize)), negatives.Floor);
        locals = [.. network.Locals.Where(local => options.SettableLocals?.Contains(local.Id) ?? network.Locals.Count <= MostSettableLocals)];
        values = new ModelValues(g, network, symbols, premises, negatives, locals) { Unbounded = ClassifyComponents() };
        IEnumerable<Quantity> signed = values.Components.Where(component => component.Kind == QuantityKind.Parameter);
        splitter = new LawSplitter(g, premises, new HashSet<Expression>(signed.Select(component => values.Component(component.Id))));
    }

    public static LangevinEquation Build(Network network, double defaultSystemSize, List<Remark> remarks) =>
        Build(network, new EquationOptions(defaultSystemSize) { SettableLocals = [] }, remarks);

    public static LangevinEquation Build(Network network, EquationOptions options, List<Remark> remarks) =>
        new EquationBuilder(Assumptions.Complete(network, remarks), options, remarks).Build();

    /// <summary>
    /// How formulas read a component depends on the values that it starts from or is set to, so those are worked out beforehand.
    /// This notes the species that are signed, and returns the components that may be infinite.
    /// </summary>
    private HashSet<string> ClassifyComponents()
    {
        var plain = new ModelValues(g, network, symbols, premises, negatives: null, locals);
        ILookup<string, Formula> resets = network.Events.SelectMany(each => each.Assignments).ToLookup(one => one.Target.Id, one => one.Value);
        HashSet<string> unbounded = [];
        foreach (Quantity quantity in plain.Components)
        {
            Element component = plain.Component(quantity.Id);
            List<Expression> assigned = [.. resets[quantity.Id].Select(plain.Running)];
            List<Expression> all = [plain.Amount(quantity, Moment.Start), .. assigned];
            if (component.IsNoisy)
            {
                negatives.Signed[component] = g.Any(all, premises.IsNegative);
            }
            else if (quantity.Rate is null && premises.HoldsAlways(g.Any(all, value => Infinities.MayOccur(g, value))))
            {
                unbounded.Add(quantity.Id);
                remarks.Add(new Remark(NetworkDiagnostics.InfiniteValue, quantity.Position, [quantity.Id]));
            }

            // Only warnings go by this, so it is no premise.
            uncounted.UnionWith(units.Rescaled.Contains(quantity.Id) || assigned.Exists(value => value.Nominal < 0) ? [component] : []);
        }

        return unbounded;
    }

    private LangevinEquation Build()
    {
        Named AtStart(Quantity quantity) => new(quantity.Id, values.Amount(quantity, Moment.Start));
        Named Stored(Named each) =>
            values.Unbounded.Contains(each.Name.Trim('[', ']')) ? each with { Value = Infinities.Store(g, each.Value) } : each;
        List<Named> observables = [.. Observables().Select(Stored)];
        List<Named> initialState = [.. values.Components.Select(AtStart).Select(Stored)];
        initialState.ForEach(component => Gaps.Refuse(component.Value));
        List<EventTerm> events = [.. network.Events.Select(new EventBuilder(g, symbols, values, remarks).Build)];

        List<Draft> drafts = [.. network.Reactions.Select(Split)];
        List<(string Id, Channel Channel)> ruled = [.. values.Components.Where(component => component.Rate is not null).Select(component =>
            (component.Id, new Channel(g, premises, Gaps.Refuse(values.Drift(component)), [new(values.Component(component.Id), g.One)])))];
        IEnumerable<Expression> laws = drafts.Select(draft => draft.Law).Concat(ruled.Select(each => each.Channel.Rate));
        negatives.Remainders.AddFrom(laws, splitter.Signs);
        IEnumerable<Channel> channels = drafts.SelectMany(draft => new[] { draft.Forward, draft.Reverse });
        var rule = new SignRule(g, premises, negatives, splitter.Signs, [.. channels, .. ruled.Select(each => each.Channel)]);
        List<ReactionTerm> reactions = [.. drafts.Select(draft => Term(draft, rule))];
        List<Flux> rateRules =
            [.. ruled.Select(each => new Flux($"The rate rule of {each.Id}", rule.Rate(each.Channel), each.Channel.Changes))];
        observables.AddRange(reactions.Select(reaction => new Named(reaction.Id, reaction.Drift.Rate)));
        observables.AddRange(network.Locals.Select(local => new Named(local.Id, values.Local(local))));
        observables.AddRange(options.Reports.Select((formula, i) =>
            new Named(EquationOptions.ReportName(i), Gaps.Refuse(values.Report(formula, asConcentrations: false)))));
        remarks.AddRange(network.Constraints.Select(at => new Remark(NetworkDiagnostics.UncheckedConstraint, at, [])));
        List<bool> isPopulation = [.. values.Components.Select(component => Running(component).IsNoisy)];
        if (initialState.Count == 0)
        {
            // The solver needs a state, and a model of rules alone is still worth evaluating over time.
            initialState.Add(new Named("(none)", g.Zero));
            observables.Insert(0, initialState[0]);
            isPopulation.Add(false);
        }

        JumpProcess? jumps = options.Jumps ? Jumps(drafts, rule, rateRules, events) : null;
        List<Named> parameters = [.. values.Parameters.Select(AtStart)];
        var equation = new LangevinEquation(g, initialState, isPopulation, scaling, parameters, reactions, rateRules, processes, observables)
        {
            Events = events,
            Jumps = jumps,
            Clamped = [.. channels.SelectMany(rule.Clamped).OfType<Element>().Distinct()],
            Catalysts = Catalysts([.. channels, .. ruled.Select(each => each.Channel)]),
            HeldComponents = values.Components.Count(ModelValues.IsHeld),
            Locals = locals.Count,
            Breaches = premises.Breaches,
            NoiseObstacle = units.Obstacle,
            ReactionSizes = [.. reactions.Select(reaction => units.SizeOf(reaction.Id))],
            Uncounted = uncounted,
        };

        // This comes last, so that the equation shares no analysis whose premises were set aside.
        bool mayTry = jumps is null && processes > 0 && drafts.Count <= MostReactionsOfATrial && events.Count + rateRules.Count == 0
            && premises.HasNoise.Nominal != 0 && !drafts.Any(draft => draft.Forward.Changes.Any(change => change.Coefficient.Varies));
        return mayTry && premises.Aside(() => Jumps(drafts, rule, [], [])) is ({ IsExact: true } exact, var isBreached)
            ? equation with { Trial = (exact, isBreached) }
            : equation;
    }

    private static List<Element> Catalysts(List<Channel> channels) =>
    [
        .. channels.GroupBy(channel => channel.Rate)
            .SelectMany(same => LawForms.Populations(same.Key).Except(same.SelectMany(channel => channel.Consumed)))
            .OfType<Element>().Distinct().OrderBy(population => population.Slot),
    ];

    private JumpProcess Jumps(List<Draft> drafts, SignRule rule, List<Flux> rateRules, List<EventTerm> events)
    {
        Role RoleOf(Quantity quantity) => quantity.Rate is not null ? Role.Ruled
            : !Running(quantity).IsNoisy ? Role.Held
            : negatives.IsNegative(values.Component(quantity.Id)).Is(0) ? Role.Signed
            : Role.Population;
        Direction Along(Draft draft, Channel channel) => new(
            draft.Reaction,
            new Flux(Label(draft.Reaction) + (channel == draft.Reverse ? ", backwards" : ""), rule.Rate(channel), channel.Changes),
            units.SizeOf(draft.Reaction.Id));

        // A whole number does equal its threshold for a while.
        remarks.RemoveAll(remark => remark.Kind == NetworkDiagnostics.FleetingTrigger && rateRules.Count == 0 && !options.IsHybrid);
        List<Direction> directions = [.. drafts.SelectMany(draft => new[] { Along(draft, draft.Forward), Along(draft, draft.Reverse) })];
        List<Role> roles = [.. values.Components.Select(RoleOf).DefaultIfEmpty()];
        return JumpBuilder.Build(g, premises, scaling, roles, directions, rateRules, events) with { IsHybrid = options.IsHybrid };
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
        var forward = new Channel(g, premises, directions.Forward ?? g.Zero, changes);
        return new Draft(reaction, law, directions, forward, new Channel(g, premises, directions.Reverse ?? g.Zero, reversed));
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
        Expression scale = g.Divide(scaling.NoiseScale, g.Constant(Math.Sqrt(units.SizeOf(draft.Reaction.Id))));
        (Expression ahead, Expression back) = (rule.SparingRate(draft.Forward), rule.SparingRate(draft.Reverse));
        Flux solved = ahead == forward && back == reverse ? drift : drift with { Rate = g.Subtract(ahead, back) };
        return new ReactionTerm(draft.Reaction.Id, drift, drift with { Rate = g.Multiply(noise, scale) }, solved);
    }

    /// <summary>The condition that each species takes part twice or more.</summary>
    private Dictionary<Expression, Expression> Repeated(Reaction reaction) => reaction.Participants
        .GroupBy(participant => (participant.Species.Id, participant.IsProduct))
        .Select(group => (Species: symbols.Quantities[group.Key.Id], Count: group.Select(values.Stoichiometry).Aggregate(g.Add)))
        .Select(each => (Amount: Running(each.Species), Condition: each.Count.Varies ? g.False : g.LessOrEqual(g.Constant(2), each.Count)))
        .Where(each => !each.Condition.Is(0))
        .GroupBy(each => each.Amount, each => each.Condition)
        .ToDictionary(same => same.Key, same => g.Any(same, condition => condition));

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
