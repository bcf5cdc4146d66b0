namespace MskRock.Ensembles;

/// <summary>What two rungs are compared in, at each saved time: some components, the observables, and three figures of each event.</summary>
/// <param name="Times">The saved times.</param>
/// <param name="Components">The indices of the components, in order.</param>
/// <param name="Observables">The number of observables.</param>
/// <param name="Events">The number of events.</param>
/// <param name="Stride">1, unless the components are a sample of one in so many.</param>
internal sealed record Quantities(double[] Times, int[] Components, int Observables, int Events, int Stride = 1)
{
    // Sums for more cells than this would outweigh the result.
    private const int MostCells = 1 << 18;

    public int Count => CountOf(Events);

    /// <summary>
    /// A sample takes one component at random from each stride, so that it meets every field of a mesh however those are interleaved.
    /// </summary>
    public static Quantities Of(Run run, bool maySample = true)
    {
        int[] asked = run.Options.VerifiedComponents is { } listed ? [.. listed.Distinct().Order()] : run.Scheme.All.Indices;
        int stride = maySample ? (int)Math.Max(1, Math.Ceiling((double)run.Times.Length * asked.Length / MostCells)) : 1;
        int[] compared = stride == 1 ? asked
            : [.. asked.Chunk(stride).Select((some, k) => some[Probes.Pick(k, some.Length)])];
        return new(run.Times, compared, run.Options.Observables?.Count ?? 0, run.Shape.Events.Length, stride);
    }

    public bool IsObservable(int quantity) => quantity >= Components.Length && quantity < FirstTimeOf(0);

    /// <summary>The time from the start to an event's first firing, or zero on a path where it has not fired.</summary>
    public int FirstTimeOf(int index) => Components.Length + Observables + index;

    public int ProbabilityOf(int index) => FirstTimeOf(Events) + index;

    public int CountOf(int index) => ProbabilityOf(Events) + index;

    public string NameOf(int quantity, Naming names) =>
        quantity >= CountOf(0) ? $"the count of {names.Events[quantity - CountOf(0)]}"
        : quantity >= ProbabilityOf(0) ? $"the probability of {names.Events[quantity - ProbabilityOf(0)]}"
        : quantity >= FirstTimeOf(0) ? $"the first time of {names.Events[quantity - FirstTimeOf(0)]}"
        : quantity >= Components.Length ? names.OfObservable(quantity - Components.Length)
        : names.OfComponent(Components[quantity]);

    /// <summary>A value for each component, from those of the quantities: NaN for one that was not compared.</summary>
    public double[] ByComponent(int dimension, Func<int, double> value) =>
        [.. Enumerable.Range(0, dimension).Select(i => Array.BinarySearch(Components, i) is >= 0 and int k ? value(k) : double.NaN)];
}
