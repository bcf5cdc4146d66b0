using Microsoft.CodeAnalysis.CSharp;
using MskRock.Generator.Model;
using MskRock.Generator.Networks.Description;

namespace MskRock.Generator.Networks.Emit;

/// <summary>
/// Takes a network's fingerprint from the model as it was read, before any of the generator's own choices. Layout, comments and
/// annotations are gone by then.
/// </summary>
internal sealed class NetworkFingerprint(Network network)
{
    private readonly List<string> words = [];
    private readonly Dictionary<string, Formula> locals = network.Locals.ToDictionary(local => local.Id, local => local.Initial);

    /// <param name="network">The model.</param>
    /// <param name="fastReactions">Kept out of the hash, so that a message can name them.</param>
    /// <param name="isAutomatic">Whether the generator chose them, so that another version may have chosen others.</param>
    /// <param name="parameters">Each parameter's id, and the C# that reads it.</param>
    public static Fingerprint Of(
        Network network, IEnumerable<string> fastReactions, bool isAutomatic, IEnumerable<(string Id, string Read)> parameters)
    {
        var text = new NetworkFingerprint(network);
        network.Quantities.ToList().ForEach(text.Add);
        network.Reactions.ToList().ForEach(text.Add);
        network.Functions.ToList().ForEach(function => text.Add(["function", function.Id, .. function.Parameters], function.Body));
        network.Events.ToList().ForEach(text.Add);
        string fast = SymbolDisplay.FormatLiteral(string.Join(" ", fastReactions.OrderBy(id => id, StringComparer.Ordinal)), quote: true);
        List<Parameter> values = [.. parameters.Select(each => new Parameter(each.Id, each.Read, new PlainReal()))];
        values.Add(new Parameter("FastReactions", fast, new Leaf()));
        values.AddRange(isAutomatic ? [new Parameter("(automatic split)", "true", new Leaf())] : []);
        return new Fingerprint(Fingerprint.Hash(text.words), [.. values]);
    }

    private static string Flags(params bool[] flags) => string.Concat(flags.Select(flag => flag ? '1' : '0'));

    private void Add(Quantity each) => Add(
        [each.Kind.ToString(), each.Id, Flags(each.IsConcentration, each.StartsAsConcentration, each.IsBoundary)],
        each.Initial, each.Rule, each.Rate, each.Compartment, each.ConversionFactor);

    private void Add(Reaction reaction)
    {
        Add(["reaction", reaction.Id, Flags(reaction.IsReversible)], reaction.Law);
        reaction.Participants.ToList().ForEach(each => Add([each.IsProduct ? "product" : "reactant"], each.Species, each.Stoichiometry));
    }

    private void Add(Event each)
    {
        string flags = Flags(each.TriggerHoldsBeforeStart, each.IsPersistent, each.UsesValuesFromTriggerTime);
        Add(["event", each.Id, flags], each.Trigger, each.Delay, each.Priority);
        each.Assignments.ToList().ForEach(assignment => Add(["set"], assignment.Target, assignment.Value));
    }

    private void Add(string[] head, params Formula?[] formulas)
    {
        words.AddRange([.. head, "("]);
        foreach (Formula? formula in formulas)
        {
            // A law's own parameter counts as its number, as in every stored run.
            Formula? written = formula is Reference id && locals.TryGetValue(id.Id, out Formula? value) ? value : formula;
            (string[] name, Formula[] arguments) = written switch
            {
                Number number => ([Fingerprint.Word(number.Value)], []),
                Reference reference => (["id", reference.Id], []),
                Application application => (["apply", application.Operator], [.. application.Arguments]),
                FunctionCall call => (["call", call.Id], [.. call.Arguments]),
                CurrentTime => (["time"], []),
                _ => ((string[])["none"], (Formula[])[]),
            };
            Add(name, arguments);
        }

        words.Add(")");
    }
}
