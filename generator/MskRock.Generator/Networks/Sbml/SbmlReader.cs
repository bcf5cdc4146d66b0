using MskRock.Generator.Networks.Description;
using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Sbml;

/// <summary>Reads core SBML of Levels 2 and 3.</summary>
internal sealed class SbmlReader(Tag model, int level)
{
    private readonly SbmlAssignments assignments = new(model);
    private readonly List<Quantity> quantities = [];
    private readonly HashSet<string> points = [];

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
            quantities.Add(assignments.ApplyTo(new Quantity(tag.Id(), QuantityKind.Parameter, value, tag.Position)));
        }

        EquatableArray<Reaction> reactions = model.Items("listOfReactions").Select(ReadReaction).ToEquatable();
        assignments.CheckAllApplied();
        IEnumerable<Tag> constraints = model.Items("listOfConstraints").Where(tag => tag.Child("math") is { Children.Count: > 0 });
        IEnumerable<FunctionDefinition> functions = model.Items("listOfFunctionDefinitions").Select(MathMlReader.ReadFunction);
        return new Network(quantities.ToEquatable(), reactions, functions.ToEquatable())
        {
            Events = SbmlEvents.Read(model, [.. quantities.Select(each => each.Id), .. reactions.Select(each => each.Id)]),
            Substance = SbmlUnits.Substance(model, level),
            Constraints = constraints.Select(tag => tag.Position).ToEquatable(),
        };
    }

    private void ReadCompartment(Tag tag)
    {
        Formula size = tag.Number("size") ?? (Formula)Missing(tag, $"The size of the compartment '{tag.Id()}'", "'size'");
        Quantity compartment = assignments.ApplyTo(new Quantity(tag.Id(), QuantityKind.Compartment, size, tag.Position));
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
        }));
    }

    private Reaction ReadReaction(Tag tag)
    {
        string id = tag.Id();
        Tag? law = tag.Child("kineticLaw");
        Dictionary<string, Formula> locals = [];
        foreach (Tag local in law is null ? [] : law.Items("listOfParameters").Concat(law.Items("listOfLocalParameters")))
        {
            locals[local.Id()] = locals.ContainsKey(local.Id())
                ? throw ModelException.Invalid(local.Position, $"The reaction '{id}' has two parameters '{local.Id()}'. Rename one.")
                : local.Number("value") ?? (Formula)Missing(local, $"The parameter '{local.Id()}' of the reaction '{id}'", "'value'");
        }

        Formula rate = new MathMlReader(locals).ReadMath(law) ?? new Omitted($"The reaction '{id}' has no kinetic law.", tag.Position);
        IEnumerable<Participant> reactants = tag.Items("listOfReactants").Select(item => ReadParticipant(item, id, isProduct: false));
        IEnumerable<Participant> products = tag.Items("listOfProducts").Select(item => ReadParticipant(item, id, isProduct: true));
        return new Reaction(id, reactants.Concat(products).ToEquatable(), rate, tag.Flag("reversible") ?? true, tag.Position);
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
