using MskRock.Generator.Support;

namespace MskRock.Generator.Networks.Description;

/// <summary>
/// Fills in two things that published models leave out, with a warning: the size of a compartment is 1, and a variable that no formula
/// reads starts at 0. Any other gap stays, and is an error if the equation needs it.
/// </summary>
internal static class Assumptions
{
    public static Network Complete(Network network, List<Remark> remarks)
    {
        HashSet<string> read = ReadIds(network);
        HashSet<string> set = network.EventTargets();
        bool NeedsSize(Quantity species) => species.StartsAsConcentration
            || (species.IsConcentration
                && (read.Contains(species.Id) || set.Contains(species.Id) || (species.Rule ?? species.Rate) is not null));
        HashSet<string?> sized = [.. network.Quantities.Where(NeedsSize).Select(species => species.Compartment?.Id)];

        bool IsVariable(Quantity quantity) =>
            quantity.Kind == QuantityKind.Species || quantity.Rate is not null || set.Contains(quantity.Id);

        Quantity Assume(Quantity quantity, double value, string what)
        {
            remarks.Add(new Remark(NetworkDiagnostics.AssumedValue, quantity.Position, [what, quantity.Id]));
            return quantity with { Initial = new Number(value) };
        }

        Quantity Filled(Quantity quantity) => quantity switch
        {
            { Rule: not null } => quantity,

            // Some tools write a size that is not set as NaN.
            { Kind: QuantityKind.Compartment, Initial: Omitted or Number { Value: double.NaN } }
                when read.Contains(quantity.Id) || sized.Contains(quantity.Id) || IsVariable(quantity) =>
                Assume(quantity, 1, $"The compartment '{quantity.Id}' has no size, so 1 is assumed"),
            { Initial: Omitted, Kind: QuantityKind.Species or QuantityKind.Parameter }
                when IsVariable(quantity) && !read.Contains(quantity.Id) =>
                Assume(quantity, 0, $"'{quantity.Id}' has no initial value and no formula reads it, so 0 is assumed"),
            _ => quantity,
        };

        return network with { Quantities = network.Quantities.Select(Filled).ToEquatable() };
    }

    private static HashSet<string> ReadIds(Network network)
    {
        HashSet<string> ids = [];
        foreach (FunctionDefinition function in network.Functions)
        {
            ids.UnionWith(Mentioned([function.Body]).Except(function.Parameters));
        }

        ids.UnionWith(Mentioned([
            .. network.Quantities.SelectMany(each => new[] { each.Initial, each.Rule, each.Rate, each.ConversionFactor }),
            .. network.Reactions.SelectMany(each => each.Participants.Select(one => one.Stoichiometry).Append(each.Law)),
            .. network.Events.SelectMany(each => new[] { each.Trigger, each.Delay, each.Priority }),
            .. network.Events.SelectMany(each => each.Assignments, (_, assignment) => assignment.Value)]));
        return ids;
    }

    private static IEnumerable<string> Mentioned(IEnumerable<Formula?> formulas) =>
        Formula.Parts(formulas).OfType<Reference>().Select(reference => reference.Id);
}
