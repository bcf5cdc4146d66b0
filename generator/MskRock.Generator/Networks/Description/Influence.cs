namespace MskRock.Generator.Networks.Description;

/// <summary>Which ids the formulas of a model read. It tells what a value can change.</summary>
internal sealed class Influence
{
    private readonly Network network;
    private readonly ILookup<string, FunctionDefinition> functions;

    public Influence(Network network) => (this.network, functions) = (network, network.Functions.ToLookup(function => function.Id));

    /// <summary>The ids that the value of each id at time 0 is worked out from. Setting the value replaces that formula.</summary>
    public Dictionary<string, string[]> Starts() => network.Quantities.Where(quantity => quantity.Rule is null)
        .ToDictionary(quantity => quantity.Id, quantity => Reads([quantity.Initial]));

    /// <summary>The other ids that each quantity, reaction and event reads.</summary>
    public Dictionary<string, string[]> Definitions() => network.Quantities
        .Select(each => (each.Id, Reads: Reads(
            [each.Rule, each.Rate, each.ConversionFactor, each.IsConcentration || each.StartsAsConcentration ? each.Compartment : null])))
        .Concat(network.Reactions.Select(each => (each.Id, Reads: Reads([each.Law, .. each.Participants.Select(one => one.Stoichiometry)]))))
        .Concat(network.Events.Select(each => (each.Id, Reads: Reads(
            [each.Trigger, each.Delay, each.Priority, .. each.Assignments.SelectMany(one => new[] { one.Target, one.Value })]))))
        .ToDictionary(each => each.Id, each => each.Reads);

    /// <summary>The ids that any formula reads. The arguments of a function are no ids of the model.</summary>
    public string[] Reads(IEnumerable<Formula?> formulas)
    {
        HashSet<string> ids = [], called = [];
        for (var pending = new Stack<(Formula?[] Formulas, string[] Bound)>([([.. formulas], [])]); pending.Count > 0;)
        {
            (Formula?[] next, string[] bound) = pending.Pop();
            List<Formula> parts = [.. Formula.Parts(next)];
            ids.UnionWith(parts.OfType<Reference>().Select(reference => reference.Id).Except(bound));
            foreach (FunctionDefinition function in
                parts.OfType<FunctionCall>().Where(call => called.Add(call.Id)).SelectMany(call => functions[call.Id]))
            {
                pending.Push(([function.Body], [.. function.Parameters]));
            }
        }

        return [.. ids];
    }
}
