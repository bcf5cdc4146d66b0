namespace MskRock.Ensembles;

/// <summary>The observables of a run in this process. Unlike those of a file, they can be tried on another run's states.</summary>
internal sealed record Observables(StateFunction[] Functions, double[] Start, double End)
{
    // A millionth of an observable's range is lost in the sampling error, and leaves room for a math library's last bits.
    private const double NegligibleOfRange = 1e-6;

    public static Observables Of(Run run) => new([.. run.Options.Observables ?? []], run.Start, run.Times[^1]);

    /// <summary>Whether two surveys of observable number <paramref name="k"/> agree at the states that both visited.</summary>
    public static bool Agree(SortedDictionary<long, double> left, SortedDictionary<long, double> right, Witnesses witnesses, int k) =>
        left.All(entry => !right.TryGetValue(entry.Key, out double value) || Probes.Agree(entry.Value, value, Negligible(witnesses, k)));

    public SortedDictionary<long, double>[] Surveys(Witnesses witnesses) =>
        [.. Enumerable.Range(0, Functions.Length).Select(k => Survey.Of(this, k, witnesses))];

    /// <summary>Whether observable number <paramref name="k"/> gives the values that another run recorded.</summary>
    public bool Reproduces(int k, Witnesses witnesses, SortedDictionary<long, double> survey) =>
        witnesses.Reached.All(row => Probes.Agree(
            Probes.ValueOf(Functions[k], witnesses.Time(row), witnesses.State(row)), witnesses.Value(row, k), Negligible(witnesses, k)))
        && Agree(Survey.Of(this, k, witnesses), survey, witnesses, k);

    private static double Negligible(Witnesses witnesses, int k) =>
        witnesses.RangeOfObservable(k) is var (low, high) && double.IsFinite(high - low) ? NegligibleOfRange * (high - low) : 0;
}
