using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

/// <summary>The names of a run's quantities, and those to show. Its file records them, so that merging needs no model.</summary>
/// <param name="Components">The components of the state.</param>
/// <param name="Observables">What else was averaged.</param>
/// <param name="Chosen">What the user asked to see; empty for everything.</param>
internal sealed record Columns(string[] Components, string[] Observables, string[] Chosen)
{
    private const string ComponentsLabel = "the list of components", ObservablesLabel = "the list of other values";
    private const string ChosenLabel = "the choice of --species";

    public string[] All => [.. Components, .. Observables];

    public string[] Shown => Chosen.Length > 0 ? Chosen : All;

    public (string Name, string Value)[] Labels =>
        [(ChosenLabel, Join(Chosen)), (ComponentsLabel, Join(Components)), (ObservablesLabel, Join(Observables))];

    public static Columns Choose(ModelOutline model, string[] names, bool asConcentrations)
    {
        if (names.FirstOrDefault(name => !model.Values.Contains(name)) is { } unknown)
        {
            throw new UsageException($"--species: The model has no '{unknown}'.{model.Suggestion(unknown, model.Values)}");
        }

        // A model of rules alone has only a placeholder for a state.
        string[] chosen = names.Length > 0 ? names : model.Components is ["(none)"] ? model.Ruled : [];
        if (asConcentrations)
        {
            chosen = [.. (chosen.Length > 0 ? chosen : model.Components).Select(id => model.Compartments.ContainsKey(id) ? $"[{id}]" : id)];
        }

        return new(model.Components, [.. chosen.Except(model.Components)], [.. chosen.Distinct()]);
    }

    /// <summary>The columns that a file records. One that a C# program saved has none, and gets the library's default names.</summary>
    public static Columns StoredIn(Ensemble ensemble)
    {
        string[]? Stored(string label) => ensemble.Data.Identity.Facts.FirstOrDefault(fact => fact.Name == label).Value?
            [1..^1].Split(", ", StringSplitOptions.RemoveEmptyEntries);
        static string[] Numbered(string stem, int count) => [.. Enumerable.Range(0, count).Select(i => stem + i)];
        return new(
            Stored(ComponentsLabel) ?? Numbered("x", ensemble.Mean(0).Length),
            Stored(ObservablesLabel) ?? Numbered("observable", ensemble.Observables.Mean(0).Length),
            Stored(ChosenLabel) ?? []);
    }

    /// <summary>Puts one of the library's messages about this run in the user's terms.</summary>
    public string Translate(string message) => Wording.Translate(message, All, Observables);

    private static string Join(string[] names) => $"({string.Join(", ", names)})";
}
