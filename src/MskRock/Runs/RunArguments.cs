namespace MskRock.Runs;

/// <summary>Checks the interval of a run, and the options that say which steps it takes.</summary>
internal static class RunArguments
{
    private const string Reversal = ". To go back in time, solve in s = −t from −t0 to −t1, with −Fast(−s, x) and −Slow(−s, x) as the drifts. "
        + "That undoes an ODE; with noise it gives new paths, not the reverse of the old ones";

    public static void Check(ProblemShape shape, double t0, double t1, SolverOptions options)
    {
        Require.Finite(t0);
        Require.Finite(t1);
        if (t1 <= t0)
        {
            throw Require.OutOfRange(nameof(t1), t1, Require.Text($"a time after t0 = {t0}") + (t1 < t0 ? Reversal : ""));
        }

        Require.Finite(t1 - t0);
        Require.That(options.FirstPath >= 0, options.FirstPath, "a path number of 0 or more");
        Require.That(Enum.IsDefined(options.NoiseStream), (int)options.NoiseStream, "NoiseStream.Portable or NoiseStream.Fast", "options.NoiseStream");
        foreach ((int i, double time) in (options.Breakpoints ?? []).Index())
        {
            Require.Finite(time, Require.Text($"options.Breakpoints[{i}]"));
        }

        Require.That(options.Tolerance is > 0 and < 1, options.Tolerance, "a fraction between 0 and 1, such as 0.01");
        Require.That(options.AbsoluteTolerance is >= 0 and < double.PositiveInfinity, options.AbsoluteTolerance, "a finite error of 0 or more");
        Require.That(options.MaxSteps >= 2, options.MaxSteps, "2 or more: the steps are verified against half as many");
        CheckLists(shape, options);
        if (options.StepSize != 0)
        {
            CheckStepSize(t0, t1, options);
        }
        else if (t0 + ((t1 - t0) / 1024) == t0)
        {
            throw Require.OutOfRange(nameof(t1), t1, Require.Text($"a time further from t0 = {t0}: steps would be too small to advance t"));
        }
    }

    /// <summary>The end of a sentence about what the steps do not allow.</summary>
    public static string Limit(long maxSteps) => Require.Text($"needs more steps or stages than MaxSteps = {maxSteps:N0} allows. ")
        + "Raise MaxSteps, loosen Tolerance or AbsoluteTolerance, or end earlier.";

    public static double[] SaveTimes(double t0, double t1, SolverOptions options)
    {
        List<double> times = [.. options.SaveAt ?? []];
        for (int i = 0; i < times.Count; i++)
        {
            if (!(times[i] >= t0 && times[i] <= t1))
            {
                throw new ArgumentOutOfRangeException(nameof(options), Require.Text(
                    $"SaveAt[{i}] is {times[i]}, outside the interval from {t0} to {t1}. Remove it, or widen the interval."));
            }

            if (i > 0 && times[i] <= times[i - 1])
            {
                throw new ArgumentException(
                    Require.Text($"SaveAt[{i}] is {times[i]}, which is not after {times[i - 1]}. Sort the times and remove repeats."),
                    nameof(options));
            }
        }

        return times.Count > 0 && times[^1] == t1 ? [.. times] : [.. times, t1];
    }

    private static void CheckLists(ProblemShape shape, SolverOptions options)
    {
        int observables = options.Observables?.Count ?? 0;
        string? mistake =
            shape.ComponentNames is { Count: int names } && names != shape.Dimension
                ? Require.Text($"{shape.Name} has {names} Names, but its Dimension is {shape.Dimension}. Give a name for each component.")
            : options.ObservableNames is { Count: > 0 } given && (given.Count != observables || given.Any(string.IsNullOrWhiteSpace))
                ? Require.Text($"ObservableNames must have a name for each of the {observables} Observables, or none.")
            : options.VerifiedComponents?.Any(i => i < 0 || i >= shape.Dimension) == true
                ? Require.Text($"VerifiedComponents holds an index that is out of range. Indices run from 0 to {shape.Dimension - 1}.")
            : options.VerifiedComponents is [] && observables + shape.Events.Length == 0
                ? "VerifiedComponents is empty and there are no Observables, so nothing would be verified. List a component, or leave it out."
            : null;
        if (mistake is not null)
        {
            throw new ArgumentException(mistake, nameof(options));
        }
    }

    private static void CheckStepSize(double t0, double t1, SolverOptions options)
    {
        Require.StepSize(options.StepSize);
        double latest = Math.Max(Math.Abs(t0), Math.Abs(t1));
        double smallest = Math.Max(4 * (Math.BitIncrement(latest) - latest), (t1 - t0) / TimeGrid.MostSteps);
        if (!(options.StepSize >= smallest))
        {
            throw Require.OutOfRange("options.StepSize", options.StepSize, Require.Text($"at least {smallest:G3}: it is too small to advance t"));
        }

        if (options.Grid is not null)
        {
            throw new ArgumentException("StepSize and Grid are both set, and each says which steps to take. Leave one out.", nameof(options));
        }
    }
}
