using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Antimony;

/// <summary>Gives a module the meaning that libAntimony gives it in SBML.</summary>
internal sealed class ModuleTranslation
{
    private readonly Module module;
    private readonly bool numbersAreConcentrations;
    private readonly Dictionary<string, Reference> inherited = [];
    private readonly Reference? defaultCompartment;
    private readonly EquatableArray<Event> events;

    private ModuleTranslation(Module module, bool numbersAreConcentrations)
    {
        (this.module, this.numbersAreConcentrations) = (module, numbersAreConcentrations);
        events = WithRole(Role.Event).Select(ToEvent).ToEquatable();

        // A species without a compartment of its own is in that of its last reaction that has one.
        foreach (Entry group in module.Groups.Where(group => group.Compartment is not null))
        {
            group.Participants.ForEach(participant => inherited[participant.Species.Id] = group.Compartment!);
        }

        // A size that stays 1 is the same as no compartment, so naming it leaves the species as they are.
        if (module.Find(Module.DefaultCompartment) is { } named
            && (!StartsAtOne(named) || named.Rate is not null
                || events.Any(each => each.Assignments.Any(assignment => assignment.Target.Id == named.Name.Id))))
        {
            defaultCompartment = named.Name;
        }
    }

    /// <param name="module">The main one.</param>
    /// <param name="functions">The file's.</param>
    /// <param name="numbersAreConcentrations">A plain initial value is a concentration even for a <c>substanceOnly</c> species.</param>
    public static Network Translate(Module module, EquatableArray<FunctionDefinition> functions, bool numbersAreConcentrations) =>
        new ModuleTranslation(module, numbersAreConcentrations).ToNetwork(functions);

    private static bool StartsAtOne(Entry compartment) => compartment is { Initial: null or Number { Value: 1 }, Rule: null };

    private static bool IsNumberButZero(Formula? formula) =>
        formula is Number { Value: not 0 } or Application { Operator: "minus", Arguments: [Number { Value: not 0 }] };

    private static Reaction ToReaction(Entry entry)
    {
        (string id, Position at) = entry.Name;
        Formula law = entry.Rule ?? entry.Initial ?? new Omitted($"The reaction '{id}' has no rate law. Add it after the ';'.", at);
        return entry.Rate is null
            ? new Reaction(id, entry.Participants.ToEquatable(), law, entry.IsReversible, at)
            : throw ModelException.Invalid(at, $"The reaction '{id}' cannot have a rate rule. Give the rule to a parameter of its law.");
    }

    private static Event ToEvent(Entry entry) => entry is { IsDefined: true, Initial: { } trigger, Rule: null, Rate: null }
        ? entry.Event! with { Trigger = trigger }
        : throw ModelException.Invalid(
            entry.Name.Position, $"The event '{entry.Name.Id}' needs a trigger, and takes no rule. Write '{entry.Name.Id}: at …: …'.");

    private IEnumerable<Entry> WithRole(Role role) => module.Entries.Where(entry => entry.Role == role);

    private Network ToNetwork(EquatableArray<FunctionDefinition> functions)
    {
        EquatableArray<Quantity> quantities =
            [.. module.Entries.Where(entry => entry.Role is not (Role.Reaction or Role.Event)).Select(ToQuantity)];
        EquatableArray<Reaction> reactions = [.. module.Reactions.Union(WithRole(Role.Reaction))
            .Select(entry => ToReaction(entry) with { Name = NameOf(entry) })];
        return new Network(quantities, reactions, functions)
        {
            Events = events,
            Substance = Substance(quantities, reactions),
            TimeUnit = UnitSymbols.Of(module.Units.Default("time_unit")),
            Constraints = module.Constraints.ToEquatable(),
            Remarks = module.Remarks.ToEquatable(),
        };
    }

    private string? NameOf(Entry entry) => module.Names.TryGetValue(entry.Name.Id, out string? name) ? name : null;

    private Reference? CompartmentOf(Entry species) =>
        species.Compartment ?? (inherited.TryGetValue(species.Name.Id, out Reference? home) ? home : defaultCompartment);

    private Quantity ToQuantity(Entry entry)
    {
        (string id, Position at) = entry.Name;
        Quantity quantity = entry.Role switch
        {
            Role.Species when entry.IsStoichiometry =>
                throw ModelException.Invalid(
                    at, $"The species '{id}' stands before another, as a stoichiometry would. Put '+' between them."),
            Role.Species => ToSpecies(entry),
            Role.Compartment => new Quantity(id, QuantityKind.Compartment, entry.Initial ?? new Number(1), at),
            _ => new Quantity(id, QuantityKind.Parameter, entry.Initial ?? new Omitted($"'{id}' has no value. Add '{id} = …'.", at), at),
        };
        return WithUnits(quantity with { Rule = entry.Rule, Rate = entry.Rate, Name = NameOf(entry) }, entry);
    }

    private Quantity ToSpecies(Entry entry)
    {
        var species = new Quantity(entry.Name.Id, QuantityKind.Species, entry.Initial ?? new Number(0), entry.Name.Position)
        {
            Compartment = CompartmentOf(entry),
            IsConcentration = !entry.IsSubstanceOnly,
            StartsAsConcentration = !entry.IsSubstanceOnly,
            IsBoundary = entry.IsConstant || entry.Rule is not null || entry.Rate is not null,
            ConversionFactor = entry.ConversionFactor ?? module.ConversionFactor,
        };
        if (!numbersAreConcentrations || !entry.IsSubstanceOnly
            || species.Compartment is not { } home || StartsAtOne(module.Find(home.Id)!))
        {
            return species;
        }

        // A number was a concentration, a number over the compartment an amount, and any other formula an amount as it is today.
        return entry.Initial switch
        {
            Application { Operator: "divide", Arguments: [var amount, Reference size] }
                when size.Id == home.Id && IsNumberButZero(amount) => species with { Initial = amount },
            var initial => species with { StartsAsConcentration = IsNumberButZero(initial) },
        };
    }

    /// <summary>The unit of the reactions' extent, or else of the first species that they change and that has one.</summary>
    private SubstanceUnit? Substance(EquatableArray<Quantity> quantities, EquatableArray<Reaction> reactions)
    {
        HashSet<string> reacting = [.. reactions.SelectMany(reaction => reaction.Changed())];
        return SubstanceUnit.Of(module.Units.Default("extent"))
            ?? quantities.Where(species => reacting.Contains(species.Id) && !species.IsBoundary)
                .OrderBy(species => module.Find(species.Id)!.Unit is null)
                .Select(species => species.Substance).FirstOrDefault(unit => unit is not null)
            ?? WithRole(Role.Species).Where(species => !species.IsConstant).Select(species => SubstanceUnit.Of(AmountUnit(species)))
                .FirstOrDefault(unit => unit is not null)
            ?? SubstanceUnit.Of(module.Units.Default("substance"));
    }

    private Unit? SizeUnit(Entry species) => module.Find(CompartmentOf(species)?.Id ?? Module.DefaultCompartment)?.Unit;

    private Unit? AmountUnit(Entry species) =>
        (species.Unit is null ? null : module.Units.AmountIn(species.Unit, SizeUnit(species))) ?? module.Units.Default("substance");

    private Quantity WithUnits(Quantity quantity, Entry entry)
    {
        Unit? own = module.Units.InBaseUnits(entry.Unit), volume = module.Units.Default("volume");
        if (entry.Role != Role.Species)
        {
            return quantity with { Unit = UnitSymbols.Of(own ?? (entry.Role == Role.Compartment ? volume : null)) };
        }

        // Whatever a species has that is no amount is the unit of its id.
        Unit? amount = AmountUnit(entry), concentration = Unit.Ratio(amount, module.Units.InBaseUnits(SizeUnit(entry)) ?? volume);
        bool isOther = own is not null && SubstanceUnit.Of(own) is null;
        return quantity with
        {
            Substance = SubstanceUnit.Of(amount),
            Unit = UnitSymbols.Of(isOther && entry.IsSubstanceOnly ? own : amount),
            ConcentrationUnit = UnitSymbols.Of(isOther && !entry.IsSubstanceOnly ? own : concentration),
        };
    }
}
