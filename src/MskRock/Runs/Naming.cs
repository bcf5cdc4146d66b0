namespace MskRock.Runs;

/// <summary>What a run's results call things. Components and observables without names go by their numbers.</summary>
internal sealed record Naming(string[] Components, string[] Observables, string[] Events)
{
    public string OfComponent(int index) => index < Components.Length ? Components[index] : Require.Text($"Component {index}");

    public string OfObservable(int index) => index < Observables.Length ? Observables[index] : Require.Text($"Observables[{index}]");
}
