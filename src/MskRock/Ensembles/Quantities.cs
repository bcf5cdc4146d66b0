namespace MskRock.Ensembles;

/// <summary>
/// What two runs are compared in: every <paramref name="Stride"/>th component, the observables, and three figures of each event.
/// </summary>
/// <param name="Times">The saved times.</param>
/// <param name="Dimension">The number of components.</param>
/// <param name="Stride">1, unless the sums for all components would take too much memory.</param>
/// <param name="Observables">The number of observables.</param>
/// <param name="Names">The components' names, or none if they go by number.</param>
internal sealed record Quantities(double[] Times, int Dimension, int Stride, int Observables, IReadOnlyList<string> Names)
{
    public int Components => ((Dimension - 1) / Stride) + 1;

    /// <summary>The events' names.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    public int Count => CountOf(Events.Count);

    /// <summary>The time from the start to an event's first firing, or zero on a path where it has not fired.</summary>
    public int FirstTimeOf(int index) => Components + Observables + index;

    public int ProbabilityOf(int index) => FirstTimeOf(Events.Count) + index;

    public int CountOf(int index) => ProbabilityOf(Events.Count) + index;

    public PairedSums CreateSums() => new(Times.Length, Count, spreads: ProbabilityOf(0));

    public string NameOf(int quantity) =>
        quantity >= CountOf(0) ? $"The count of {Events[quantity - CountOf(0)]}"
        : quantity >= ProbabilityOf(0) ? $"The probability of {Events[quantity - ProbabilityOf(0)]}"
        : quantity >= FirstTimeOf(0) ? $"The first time of {Events[quantity - FirstTimeOf(0)]}"
        : quantity >= Components ? Require.Text($"Observables[{quantity - Components}]")
        : Names.Count > 0 ? Names[quantity * Stride]
        : Require.Text($"Component {quantity * Stride}");

    /// <summary>A figure for each component, from those of the quantities: NaN for one that was not compared.</summary>
    public double[] ByComponent(Func<int, double> figure) =>
        [.. Enumerable.Range(0, Dimension).Select(i => i % Stride == 0 ? figure(i / Stride) : double.NaN)];
}
