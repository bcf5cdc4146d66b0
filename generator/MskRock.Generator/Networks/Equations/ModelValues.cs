using MskRock.Generator.Algebra;
using MskRock.Generator.Ir;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>
/// What each id of a network means. The state holds the amount of every species without an assignment rule, then every other
/// quantity that has a rate rule, and then the rest of those that events set.
/// </summary>
internal sealed class ModelValues
{
    private readonly ExpressionGraph g;
    private readonly SymbolTable symbols;
    private readonly Premises premises;
    private readonly FormulaExpansion formulas;
    private readonly Definitions definitions = new();
    private readonly TimeDerivatives derivatives;
    private readonly Dictionary<string, Element> state = [];
    private readonly Dictionary<string, int> parameterSlots = [];

    public ModelValues(
        ExpressionGraph g, Network network, SymbolTable symbols, Premises premises, NegativePopulations? negatives,
        List<Quantity> settableLocals)
    {
        (this.g, this.symbols, this.premises) = (g, symbols, premises);
        formulas = new FormulaExpansion(g, new OperatorExpansion(g, premises, negatives), symbols, this);
        IEnumerable<Quantity> free = network.Quantities.Where(quantity => quantity.Rule is null);
        HashSet<string> set = network.EventTargets();
        Components = [.. free.Where(q => !IsHeld(q) || set.Contains(q.Id)).OrderBy(q => q.Kind != QuantityKind.Species).ThenBy(IsHeld)];
        Parameters = [.. free.Where(quantity => quantity.Kind == QuantityKind.Parameter), .. settableLocals];
        Components.ForEach(component => state[component.Id] = g.State(state.Count, symbols.ReactionsThatChange.Contains(component.Id)));
        Parameters.ForEach(parameter => parameterSlots[parameter.Id] = parameterSlots.Count + 1);
        derivatives = new TimeDerivatives(g, slot => Drift(Components[slot]), slot => Amount(Components[slot], Moment.Start));
    }

    public List<Quantity> Components { get; }

    public List<Quantity> Parameters { get; }

    /// <summary>The ids of the components that hold <see cref="Infinities"/>.</summary>
    public HashSet<string> Unbounded { get; init; } = [];

    /// <summary>Whether a quantity without an assignment rule is in the state only if an event sets it.</summary>
    public static bool IsHeld(Quantity quantity) => quantity is { Kind: not QuantityKind.Species, Rate: null };

    public Expression Running(Formula formula) => formulas.Expand(formula, Moment.Running);

    public Element Component(string id) => state[id];

    /// <summary>A formula to report, whose species are all amounts or all concentrations, whatever their ids mean in the model.</summary>
    public Expression Report(Formula formula, bool asConcentrations) =>
        new FormulaExpansion(g, new OperatorExpansion(g, premises, null), symbols, this)
        {
            ValueOf = (reference, moment) => symbols.Quantities.TryGetValue(reference.Id, out Quantity? quantity)
                ? Measure(quantity, moment, asConcentrations && quantity.Kind == QuantityKind.Species)
                : ValueOf(reference, moment),
        }.Expand(formula, Moment.Running);

    public Expression Local(Quantity local) =>
        parameterSlots.ContainsKey(local.Id) ? premises.Local(Amount(local, Moment.Start)) : formulas.Expand(local.Initial, Moment.Start);

    public Expression ValueOf(Reference reference, Moment moment) =>
        symbols.Quantities.TryGetValue(reference.Id, out Quantity? quantity) ? Measure(quantity, moment, quantity.IsConcentration)
        : symbols.Locals.TryGetValue(reference.Id, out Quantity? local) ? Local(local)
        : symbols.Reactions.TryGetValue(reference.Id, out Reaction? reaction) ? Law(reaction, moment)
        : throw ModelException.Invalid(reference.Position, $"The model does not define '{reference.Id}'.");

    /// <summary>The amount of a species, or the value of anything else.</summary>
    public Expression Amount(Quantity quantity, Moment moment) => Measure(quantity, moment, asConcentration: false);

    public Expression Concentration(Quantity species) => Measure(species, Moment.Running, asConcentration: true);

    public Expression Law(Reaction reaction, Moment moment) =>
        definitions.Resolve(reaction.Id, moment, reaction.Position, () => formulas.Expand(reaction.Law, moment));

    public Expression RateOf(Expression value, Moment moment) =>
        moment == Moment.Start ? derivatives.AtStart(derivatives.Of(value)) : derivatives.Of(value);

    public Expression Stoichiometry(Participant participant) => Running(participant.Stoichiometry);

    public IEnumerable<Change> Changes(Reaction reaction) => reaction.Participants
        .GroupBy(participant => participant.Species.Id)
        .Where(group => !symbols.Quantities[group.Key].IsBoundary)
        .Select(group => new Change(state[group.Key], Coefficient(symbols.Quantities[group.Key], group)))
        .Where(change => !change.Coefficient.Is(0));

    /// <summary>The derivative of a component of the state.</summary>
    public Expression Drift(Quantity component) => definitions.Resolve($"rateOf({component.Id})", Moment.Running, component.Position, () =>
        component.Rate is not null
            ? DriftByRule(component, formulas.Expand(component.Rate, Moment.Running))
            : symbols.ReactionsThatChange[component.Id].Aggregate(g.Zero, (sum, reaction) => g.Add(sum, g.Multiply(
                Coefficient(component, reaction.Participants.Where(participant => participant.Species.Id == component.Id)),
                Law(reaction, Moment.Running)))));

    private Expression DriftByRule(Quantity component, Expression rate)
    {
        Expression size = component.IsConcentration ? Size(component, Moment.Running) : g.One;
        if (size.IsNoisy)
        {
            throw ModelException.Unsupported(
                component.Position,
                "a rate rule for a concentration in a compartment whose size depends on reacting species",
                $"Write the rule for the amount of '{component.Id}'");
        }

        // The state holds the amount n = c·V, so n' = c'·V + c·V'.
        Expression growth = derivatives.Of(size);
        return g.Add(g.Multiply(rate, size), growth.Is(0) ? growth : g.Multiply(Concentration(component), growth));
    }

    private Expression Coefficient(Quantity species, IEnumerable<Participant> roles)
    {
        Expression net =
            roles.Aggregate(g.Zero, (sum, role) => role.IsProduct ? g.Add(sum, Stoichiometry(role)) : g.Subtract(sum, Stoichiometry(role)));
        return species.ConversionFactor is { } factor && !net.Is(0) ? g.Multiply(net, ValueOf(factor, Moment.Running)) : net;
    }

    public Expression Size(Quantity species, Moment moment) =>
        species.Compartment is { } compartment ? ValueOf(compartment, moment) : g.One;

    private Expression Measure(Quantity quantity, Moment moment, bool asConcentration)
    {
        Expression Define(Formula formula, Moment when) => definitions.Resolve(quantity.Id, when, quantity.Position, () =>
            parameterSlots.TryGetValue(quantity.Id, out int slot)
                ? g.Parameter(slot, formulas.Expand(formula, when))
                : formulas.Expand(formula, when));

        (Expression value, bool isConcentration) =
            quantity.Rule is not null ? (Define(quantity.Rule, moment), quantity.IsConcentration)
            : moment == Moment.Running && state.TryGetValue(quantity.Id, out Element? component)
                ? (Unbounded.Contains(quantity.Id) ? Infinities.Load(g, component) : component, false)
            : (Define(quantity.Initial, Moment.Start), quantity.StartsAsConcentration);
        return isConcentration == asConcentration ? value
            : asConcentration ? g.Divide(value, Size(quantity, moment))
            : g.Multiply(value, Size(quantity, moment));
    }
}
