namespace MskRock.Ladder;

/// <summary>
/// Long steps smooth the fluctuations of fast modes away. Where those act through a nonlinear term, as u does in v′ = u² − v, their effect
/// is lost on a grid and on its halves alike. So a few paths are solved again with steps that resolve them, as far as a budget goes.
/// </summary>
internal sealed class FastNoiseCheck(Planner planner, Attempt attempt)
{
    // Up to this τ·ρ, steps lose little, and halving them shows how much. A comparison divides the longest by at least the second figure.
    private const double Resolved = 0.7, LeastRefinement = 4;

    // The operations for the short steps of one comparison, the pairs that share them, and the fewest in a path of a large mesh.
    private const double Budget = 5e8, FewestPairs = 16, MostPairs = 4096, FewestSteps = 16;

    // A finding is dear to act on, so it must stand again with so many times the pairs, and as many times the short steps in each.
    private const double SecondLook = 3;

    // So few pairs judge their own sampling error poorly. The fewest get this many more standard errors than chance would need.
    private const double Caution = 2;
    private readonly Run run = planner.Run.On(attempt.Grid);
    private readonly double radius = attempt.Result.Totals.Tally.MeanRadius;

    /// <summary>The longest step on which the usual comparison sees this error.</summary>
    public double TrustedStep => Resolved / radius;

    public bool IsNeeded => run.Shape.HasNoise && run.Grid.LongestStep > TrustedStep && run.Scheme.FixedStages is null;

    /// <summary>The share of the interval on which short steps were last tried.</summary>
    public double Share { get; private set; }

    private double Length => run.Times[^1] - run.StartTime;

    /// <summary>A figure that the lost fluctuations put out of its tolerance, if there is one.</summary>
    public Discrepancy? Find() => Look(1) is null ? null : Look(SecondLook);

    private Discrepancy? Look(double effort)
    {
        double pairs = effort * (run.Scheme.IsLarge ? FewestPairs / 2 : FewestPairs);
        double affordable = Math.Max(effort * FewestSteps, effort * effort * Budget / Work.OfAMildStep(run.Scheme) / pairs);
        double longest = run.Grid.LongestStep, step = Math.Max(Math.Min(TrustedStep, longest / LeastRefinement), longest / affordable);
        double time = affordable * step;
        if (time >= Length)
        {
            Share = 1;
            return Worst(Compare(_ => true, step, Math.Min(MostPairs, pairs * time / Length)).Found);
        }

        // Components with a short memory show their whole error after the last stretch. The others gather theirs from all windows.
        if (Worst(Compare(end => end > run.Times[^1] - time, step, pairs).Found) is { } recent)
        {
            return recent;
        }

        double[] windows = Windows(Math.Max(1, (int)(time / longest)));
        (Dictionary<Discrepancy, double> found, Share) = Compare(end => IsInAWindow(windows, time / windows.Length, end), step, pairs);
        return Worst(found.GroupBy(each => (each.Key.Quantity, each.Key.IsSpread)).ToDictionary(
            figure => figure.MaxBy(each => each.Value).Key, figure => figure.Sum(each => each.Value * ShareBefore(each.Key.Time)) / Share));
    }

    private static Discrepancy? Worst(Dictionary<Discrepancy, double> gaps) =>
        gaps.Count > 0 && gaps.MaxBy(each => each.Value) is { Value: > 1 } worst ? worst.Key : null;

    private static bool IsInAWindow(double[] ends, double width, double t) =>
        Array.BinarySearch(ends, t) is int at && (at >= 0 || (~at < ends.Length && t > ends[~at] - width));

    // Their ends keep clear of the saved times, where a passing difference would be taken for a lasting one.
    private double[] Windows(int count) => [.. Enumerable.Range(0, count).Select(k =>
    {
        double end = run.StartTime + ((k + 0.5) * Length / count);
        int next = Array.BinarySearch(run.Times, end) is int at and < 0 ? ~at : Array.IndexOf(run.Times, end);
        return Math.Min(end, run.Times[next] - (0.49 * Length * Math.Min(1.0 / count, ShareBefore(next))));
    }).Order()];

    private double ShareBefore(int save) => (run.Times[save] - (save == 0 ? run.StartTime : run.Times[save - 1])) / Length;

    // Shortens the steps that end at the chosen times. Returns the gaps beyond chance in units of the tolerance, and those steps' share.
    private (Dictionary<Discrepancy, double> Found, double Share) Compare(Func<double, bool> chosen, double step, double pairs)
    {
        (StepGrid grid, Tolerances tolerances, double covered) = (attempt.Grid, attempt.Tolerances, 0);
        GradedSteps finer = grid.Shape.Shortened((end, length) =>
        {
            covered += chosen(end) ? length : 0;
            return chosen(end) ? step : length;
        });
        PilotResult result = planner.Pilot.Sample(new(finer, grid.Scheme, grid.Ramp), grid, tolerances, (long)pairs);
        double errors = Tolerances.ChanceAmong(result.Pairs) + (Caution * FewestPairs / pairs);
        IEnumerable<Discrepancy> clear =
            result.LostPaths ? [] : tolerances.Discrepancies(result.Pairs).Where(each => each.Relative(-errors) > 0);
        return (clear.ToDictionary(each => each, each => each.Relative(-errors) / tolerances.AllowedIn(each)), covered / Length);
    }
}
