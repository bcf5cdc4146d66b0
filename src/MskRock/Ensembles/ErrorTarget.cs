namespace MskRock.Ensembles;

/// <summary>The standard error at which a run may stop: <paramref name="Absolute"/> + <paramref name="Relative"/>·|mean|.</summary>
internal readonly record struct ErrorTarget(double Absolute, double Relative)
{
    /// <summary>With fewer paths, the standard error is itself too uncertain to stop on.</summary>
    public const int FewestPaths = 128;

    public bool IsSet => Absolute > 0 || Relative > 0;

    public static ErrorTarget Of(SolverOptions options) => new(
        Checked(options.TargetStandardError, "options.TargetStandardError"),
        Checked(options.TargetRelativeStandardError, "options.TargetRelativeStandardError"));

    /// <summary>Watches the observables, or the state if there are none, at every saved time.</summary>
    public bool IsMet(EnsembleTotals totals)
    {
        bool watchesState = totals.Observables.Means[0].Length == 0;
        RunningMoments watched = watchesState ? totals.State : totals.Observables;
        if (!IsSet || watched.Count < FewestPaths)
        {
            return false;
        }

        int quantities = watched.Means[0].Length, varying = 0;
        for (int i = 0; i < quantities; i++)
        {
            bool varies = false;
            for (int time = 0; time < watched.Means.Length; time++)
            {
                double error = Math.Sqrt(watched.Squares[time][i] / ((watched.Count - 1.0) * watched.Count));
                varies |= error > 0;
                if (!(error <= Absolute + (Relative * Math.Abs(watched.Means[time][i]))))
                {
                    return false;
                }
            }

            varying += varies ? 1 : 0;
        }

        // A rare event that has not happened yet has a standard error of zero, which says nothing.
        return watchesState ? varying > 0 : varying == quantities;
    }

    public static string Missed(long paths) => Require.Text(
        $"The target for the standard error was not reached within the limit of {paths:N0} paths. Raise the limit or the target. ")
        + Require.Text($"A run stops early only after {FewestPaths} paths, and once what it watches has been seen to vary.");

    public override string ToString() => IsSet ? Require.Text($"{Absolute} + {Relative}·|mean|") : "not set";

    private static double Checked(double value, string name) =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw Require.OutOfRange(name, value, "a positive, finite number, or to 0 for no target");
}
