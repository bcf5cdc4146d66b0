using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Equations;

/// <summary>A network's parts by id, checked to refer to each other properly.</summary>
internal sealed class SymbolTable
{
    public SymbolTable(Network network)
    {
        Limit.Reactions.Check(network.Reactions.Count);
        Limit.Quantities.Check(network.Quantities.Count);
        CheckUnique([
            .. network.Quantities.Select(quantity => new Reference(quantity.Id, quantity.Position)),
            .. network.Reactions.Select(reaction => new Reference(reaction.Id, reaction.Position)),
            .. network.Events.Select(each => new Reference(each.Id, each.Position))]);
        CheckUnique([.. network.Functions.Select(function => new Reference(function.Id, function.Position))]);
        Quantities = network.Quantities.ToDictionary(quantity => quantity.Id);
        Locals = network.Locals.ToDictionary(local => local.Id);
        Reactions = network.Reactions.ToDictionary(reaction => reaction.Id);
        Functions = network.Functions.ToDictionary(function => function.Id);
        foreach (Quantity species in network.Quantities.Where(quantity => quantity.Kind == QuantityKind.Species))
        {
            Require(species.Compartment, QuantityKind.Compartment);
            Require(species.ConversionFactor, QuantityKind.Parameter);
        }

        foreach (Reference species in network.Reactions.SelectMany(reaction => reaction.Participants, (_, one) => one.Species))
        {
            Require(species, QuantityKind.Species);
            if (Quantities[species.Id] is { IsBoundary: false } and ({ Rule: not null } or { Rate: not null }))
            {
                throw ModelException.Invalid(
                    species.Position, $"Both a rule and a reaction change '{species.Id}'. Make it a boundary species, or remove the rule.");
            }
        }

        network.Events.ToList().ForEach(CheckTargets);
        ReactionsThatChange = network.Reactions
            .SelectMany(reaction =>
                reaction.Participants.Select(participant => participant.Species.Id).Distinct(), (reaction, id) => (reaction, id))
            .Where(pair => !Quantities[pair.id].IsBoundary)
            .ToLookup(pair => pair.id, pair => pair.reaction);
    }

    public Dictionary<string, Quantity> Quantities { get; }

    public Dictionary<string, Quantity> Locals { get; }

    public Dictionary<string, Reaction> Reactions { get; }

    public Dictionary<string, FunctionDefinition> Functions { get; }

    public ILookup<string, Reaction> ReactionsThatChange { get; }

    private static void CheckUnique(List<Reference> definitions)
    {
        if (definitions.GroupBy(definition => definition.Id)
            .FirstOrDefault(group => group.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            throw ModelException.Invalid(second.Position, $"The id '{first.Id}' is defined on line {first.Position.Line} too. Rename one.");
        }
    }

    private void CheckTargets(Event checkedEvent)
    {
        HashSet<string> targets = [];
        foreach (Reference target in checkedEvent.Assignments.Select(assignment => assignment.Target))
        {
            string? fault =
                !Quantities.TryGetValue(target.Id, out Quantity? quantity)
                    ? ", which is no species, compartment, parameter or species reference."
                : quantity.Rule is not null ? ", which has an assignment rule. Remove the rule, or the event's assignment."
                : !targets.Add(target.Id) ? " twice. Keep one."
                : null;
            if (fault is not null)
            {
                throw ModelException.Invalid(target.Position, $"The event '{checkedEvent.Id}' sets '{target.Id}'{fault}");
            }
        }
    }

    private void Require(Reference? reference, QuantityKind kind)
    {
        if (reference is not null && !(Quantities.TryGetValue(reference.Id, out Quantity? found) && found.Kind == kind))
        {
            throw ModelException.Invalid(reference.Position, $"The model has no {kind.ToString().ToLowerInvariant()} '{reference.Id}'.");
        }
    }
}
