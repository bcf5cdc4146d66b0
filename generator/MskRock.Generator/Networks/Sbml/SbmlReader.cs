using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>Reads core SBML of Levels 2 and 3.</summary>
internal sealed class SbmlReader(Tag model, int level)
{
    private readonly SbmlAssignments assignments = new(model);
    private readonly List<Quantity> quantities = [];
    private readonly List<Quantity> locals = [];
    private readonly HashSet<string> points = [];
    private readonly SbmlUnits units = new(model, level);
    private readonly ILookup<string?, Tag> compartments = model.Items("listOfCompartments").ToLookup(tag => tag["id"]);

    public static Network Read(string text)
    {
        Tag root = TagReader.Read(text);
        int level = root.Required("level") switch
        {
            "2" => 2,
            "3" => 3,
            var other => throw ModelException.Unsupported(
                root.Position, $"SBML Level {ModelException.Quote(other)}", "Convert the file to Level 2 or 3"),
        };
        SbmlSchema.Check(root);
        return new SbmlReader(root.Child("model") ?? throw ModelException.Invalid(root.Position, "The file has no <model>."), level).Read();
    }

    private static Omitted Missing(Tag tag, string subject, string attribute) =>
        new($"{subject} has no value. Give it the attribute {attribute}.", tag.Position);

    private Network Read()
    {
        foreach (Tag tag in model.Items("listOfCompartments"))
        {
            ReadCompartment(tag);
        }

        foreach (Tag tag in model.Items("listOfSpecies"))
        {
            ReadSpecies(tag);
        }

        foreach (Tag tag in model.Items("listOfParameters"))
        {
            Formula value = tag.Number("value") ?? (Formula)Missing(tag, $"The parameter '{tag.Id()}'", "'value'");
            quantities.Add(assignments.ApplyTo(Parameter(tag.Id(), value, tag) with { Name = tag["name"] }));
        }

        EquatableArray<Reaction> reactions = model.Items("listOfReactions").Select(ReadReaction).ToEquatable();
        assignments.CheckAllApplied();
        IEnumerable<Tag> constraints = model.Items("listOfConstraints").Where(tag => tag.Child("math") is { Children.Count: > 0 });
        IEnumerable<FunctionDefinition> functions = model.Items("listOfFunctionDefinitions").Select(MathMlReader.ReadFunction);
        HashSet<string> reacting = [.. reactions.SelectMany(reaction => reaction.Changed())];
        reacting.ExceptWith(quantities.Where(quantity => quantity.IsBoundary).Select(species => species.Id));
        return new Network(quantities.ToEquatable(), reactions, functions.ToEquatable())
        {
            Locals = locals.ToEquatable(),
            Events = SbmlEvents.Read(model, [.. quantities.Select(each => each.Id), .. reactions.Select(each => each.Id)]),
            Substance = units.Substance(model.Items("listOfSpecies").Where(tag => reacting.Contains(tag.Id()))),
            TimeUnit = SbmlUnits.Label(() => units.Time),
            Constraints = constraints.Select(tag => tag.Position).ToEquatable(),
        };
    }

    private Quantity Parameter(string id, Formula value, Tag tag) =>
        new(id, QuantityKind.Parameter, value, tag.Position) { Unit = SbmlUnits.Label(() => units.Named(tag["units"])) };

    private void ReadCompartment(Tag tag)
    {
        Formula size = tag.Number("size") ?? (Formula)Missing(tag, $"The size of the compartment '{tag.Id()}'", "'size'");
        Quantity compartment = assignments.ApplyTo(new Quantity(tag.Id(), QuantityKind.Compartment, size, tag.Position)
        {
            Name = tag["name"],
            Unit = SbmlUnits.Label(() => units.Size(tag)),
        });
        quantities.Add(compartment);

        // Species in a point have no concentration. Level 3 lets a point have a size, and then they do.
        if (tag.Number("spatialDimensions")?.Value == 0 && (level == 2 || compartment is { Initial: Omitted, Rule: null }))
        {
            points.Add(compartment.Id);
        }
    }

    private void ReadSpecies(Tag tag)
    {
        (Number? amount, Number? concentration) = (tag.Number("initialAmount"), tag.Number("initialConcentration"));
        if (amount is not null && concentration is not null)
        {
            throw ModelException.Invalid(
                tag.Position, $"The species '{tag.Id()}' has both an initial amount and a concentration. Keep one.");
        }

        Formula initial = amount ?? concentration
            ?? (Formula)Missing(tag, $"The species '{tag.Id()}'", "'initialAmount' or 'initialConcentration'");
        quantities.Add(assignments.ApplyTo(new Quantity(tag.Id(), QuantityKind.Species, initial, tag.Position)
        {
            Compartment = new Reference(tag.Id("compartment"), tag.Position),
            IsConcentration = tag.Flag("hasOnlySubstanceUnits") != true && !points.Contains(tag.Id("compartment")),
            StartsAsConcentration = concentration is not null,
            IsBoundary = tag.Flag("boundaryCondition") == true || tag.Flag("constant") == true,
            ConversionFactor = tag.Link("conversionFactor") ?? model.Link("conversionFactor"),
            Name = tag["name"],
            Substance = SubstanceUnit.Of(units.Amount(tag)),
            Unit = UnitSymbols.Of(units.Amount(tag)),
            ConcentrationUnit = SbmlUnits.Label(() =>
                Unit.Ratio(units.Amount(tag), compartments[tag["compartment"]].Select(units.Size).FirstOrDefault())),
        }));
    }

    private Reaction ReadReaction(Tag tag)
    {
        string id = tag.Id();
        Tag? law = tag.Child("kineticLaw");
        Dictionary<string, Formula> own = [];
        foreach (Tag local in law is null ? [] : law.Items("listOfParameters").Concat(law.Items("listOfLocalParameters")))
        {
            own[local.Id()] = own.ContainsKey(local.Id())
                ? throw ModelException.Invalid(local.Position, $"The reaction '{id}' has two parameters '{local.Id()}'. Rename one.")
                : new Reference($"{id}.{local.Id()}", local.Position);
            Formula value =
                local.Number("value") ?? (Formula)Missing(local, $"The parameter '{local.Id()}' of the reaction '{id}'", "'value'");
            locals.Add(Parameter($"{id}.{local.Id()}", value, local));
        }

        Formula rate = new MathMlReader(own).ReadMath(law) ?? new Omitted($"The reaction '{id}' has no kinetic law.", tag.Position);
        IEnumerable<Participant> reactants = tag.Items("listOfReactants").Select(item => ReadParticipant(item, id, isProduct: false));
        IEnumerable<Participant> products = tag.Items("listOfProducts").Select(item => ReadParticipant(item, id, isProduct: true));
        return new Reaction(id, reactants.Concat(products).ToEquatable(), rate, tag.Flag("reversible") ?? true, tag.Position)
        {
            Name = tag["name"],
        };
    }

    private Participant ReadParticipant(Tag tag, string reaction, bool isProduct)
    {
        var species = new Reference(tag.Id("species"), tag.Position);
        Formula? rule = MathMlReader.Global.ReadMath(tag.Child("stoichiometryMath"));
        Formula fallback =
            level == 2 ? new Number(1) : Missing(tag, $"The stoichiometry of '{species.Id}' in '{reaction}'", "'stoichiometry'");
        Formula value = tag.Number("stoichiometry") ?? fallback;

        // Only Level 3 gives the id a value.
        if (level == 2 || tag.Link("id") is not { } named)
        {
            return new Participant(species, rule ?? value, isProduct);
        }

        quantities.Add(assignments.ApplyTo(new Quantity(named.Id, QuantityKind.Stoichiometry, value, tag.Position) { Rule = rule }));
        return new Participant(species, named, isProduct);
    }
}
