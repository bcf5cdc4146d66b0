extern alias generator;

using generator::MskRock.Generator.Networks.Description;
using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Output;

/// <summary>Shows a model as the generator has understood it.</summary>
internal sealed class Description(TextWriter writer, Translation model)
{
    private readonly Dictionary<string, double> starts = model.Study.Equation.Parameters.Concat(model.Study.Equation.InitialState)
        .Concat(model.Study.Equation.Observables).DistinctBy(each => each.Name).ToDictionary(each => each.Name, each => each.Value.Nominal);

    public void Write(string name)
    {
        Network network = model.Study.Network;
        HashSet<string> fast = [.. model.Study.Split.Fast.Select(reaction => reaction.Id)];
        IEnumerable<Quantity> OfKind(QuantityKind kind) => network.Quantities.Where(quantity => quantity.Kind == kind);
        writer.WriteLine(Terminal.Plain(name));
        writer.WriteLine(model.Outline.SystemSizeNote());
        Section(["Species", "Name", "Starting amount", "Compartment", ""], OfKind(QuantityKind.Species)
            .Select(species => new[] { species.Id, Name(species.Id), Start(species), species.Compartment?.Id ?? "", Behaviour(species) }));
        Section(["Compartment", "Name", "Size", ""], OfKind(QuantityKind.Compartment).Select(Row));
        Section(["Parameter", "Name", "Value", ""], OfKind(QuantityKind.Parameter).Concat(network.Locals).Select(Row));
        Section(["Reaction", "Name", "Split", "Equation", "Rate"], network.Reactions.Select(reaction =>
            new[] { reaction.Id, Name(reaction.Id), fast.Contains(reaction.Id) ? "fast" : "slow", Equation(reaction), Infix.Of(reaction.Law) }));
        Section(["Event", "Trigger", "Assignments"], network.Events.Select(Row));
        writer.WriteLine();
        writer.WriteLine($"Fast reactions: {fast.Count:N0} of {network.Reactions.Count:N0}. {model.Study.Split.Reason}");
        writer.WriteLine(SuitableKinetics());
        Array.ForEach(model.Outline.Warnings, warning => writer.WriteLine(Terminal.Plain($"warning: {name}{warning}")));
    }

    private static string Behaviour(Quantity quantity)
    {
        string id = quantity.IsConcentration ? $"[{quantity.Id}]" : quantity.Id;
        return quantity.Rule is { } rule ? $"{id} := {Infix.Of(rule)}"
            : quantity.Rate is { } rate ? $"{id}' = {Infix.Of(rate)}"
            : quantity.IsBoundary ? "boundary"
            : quantity.Kind != QuantityKind.Species && quantity.Initial is not (Number or Omitted) ? $"= {Infix.Of(quantity.Initial)}"
            : "";
    }

    // Only a run can tell how rare a species becomes.
    private string SuitableKinetics()
    {
        const double few = 100, many = 1000;
        var equation = model.Study.Equation;
        (string Id, double Molecules)[] present = [.. equation.InitialState.Where((_, i) => equation.IsPopulation[i])
            .Select(each => (Id: each.Name, Molecules: each.Value.Nominal * equation.Scaling.SystemSize.Nominal))
            .Where(each => each.Molecules > 0).OrderBy(each => each.Molecules)];
        return "Kinetics: " + present switch
        {
            [] => "no species that reacts is there at the start, so try langevin. A run warns if rare species call for --kinetics hybrid.",
            [{ Molecules: >= few }, ..] => "langevin suits the start. A run warns if a species becomes so rare that it calls for --kinetics hybrid.",
            [{ Molecules: < 1 } rarest, ..] => $"{rarest.Id} starts with under one molecule. Set --system-size if amounts do not count molecules.",
            [var rarest, .., { Molecules: >= many } most] => $"--kinetics hybrid suits, as {rarest.Id} starts with only "
                + $"{Wording.Number(rarest.Molecules)} molecule(s), and {most.Id} with {Wording.Number(most.Molecules)}.",
            [var rarest, ..] => $"--kinetics jump suits, as {rarest.Id} starts with only {Wording.Number(rarest.Molecules)} molecule(s). "
                + "If others become abundant, hybrid is quicker.",
        };
    }

    private static string Equation(Reaction reaction)
    {
        string Side(bool isProduct) => string.Join(" + ", reaction.Participants.Where(each => each.IsProduct == isProduct)
            .Select(each => (each.Stoichiometry is Number { Value: 1 } ? "" : Infix.Of(each.Stoichiometry) + " ") + each.Species.Id));
        return $"{Side(false)} {(reaction.IsReversible ? "<=>" : "=>")} {Side(true)}".Trim();
    }

    private static string[] Row(Event each) =>
    [
        each.Id,
        Infix.Of(each.Trigger) + string.Concat(Manner(each).OfType<string>().Select(words => ", " + words)),
        string.Join("; ", each.Assignments.Select(assignment => $"{assignment.Target.Id} = {Infix.Of(assignment.Value)}")),
    ];

    private static string?[] Manner(Event each) =>
    [
        each.Delay is { } delay ? $"after {Infix.Of(delay)}" : null,
        each.Priority is { } priority ? $"priority {Infix.Of(priority)}" : null,
        each.TriggerHoldsBeforeStart ? null : "also at the start",
        each.IsPersistent ? null : "only if it still holds",
        each.UsesValuesFromTriggerTime ? null : "with values as it fires",
    ];

    private string[] Row(Quantity quantity) => [quantity.Id, Name(quantity.Id), Start(quantity), Behaviour(quantity)];

    private string Name(string id) => model.Outline.Names.GetValueOrDefault(id, "");

    private string Start(Quantity quantity) =>
        starts.TryGetValue(quantity.Id, out double value) && !double.IsNaN(value) ? Wording.Number(value) : "";

    private void Section(string[] headings, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is { Count: > 0 } all)
        {
            writer.WriteLine();
            Tables.Write(writer, headings, all);
        }
    }
}
