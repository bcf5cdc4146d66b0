namespace MskRock.Ladder;

/// <summary>The errors that a run may make.</summary>
/// <param name="Relative">The share of its scale by which a mean may be off.</param>
/// <param name="Absolute">An error that is always accepted.</param>
/// <param name="Peaks">The largest magnitude of each quantity along the way.</param>
internal sealed record Tolerances(double Relative, double Absolute, double[] Peaks)
{
    /// <summary>A spread may be off by this many times the tolerance.</summary>
    public const double SpreadFactor = 5;

    /// <summary>A quantity that has decayed to nothing is judged against this share of its peak.</summary>
    public const double ShareOfPeak = 1e-3;

    /// <summary>On a mesh, tails fall through hundreds of decades. They are judged against this share of a field's peak.</summary>
    public const double ShareOfAField = ShareOfPeak * ShareOfPeak;

    /// <summary>Numbers this small are about to lose their digits, so an error of this size is always accepted.</summary>
    public const double Underflow = 1e-290;

    /// <summary>A spread below this share of a quantity's scale is rounding. Events are located to this share of the interval too.</summary>
    public const double Rounding = 1e-9;

    /// <summary>Whether each figure is held to <see cref="Relative"/> times its own size at its own time, as in CheckAccuracy.</summary>
    public bool IsLocal { get; init; }

    /// <summary>Spreads may be off by this many times their usual tolerance.</summary>
    public double SlackOfSpreads { get; init; } = 1;

    /// <summary>Whether events are located along the paths, which leaves a jitter in the states that they keep.</summary>
    public bool HasLocatedEvents { get; init; }

    /// <summary>
    /// For a network, the amount of one molecule of each compared component. A smaller spread, or a mean that is less below zero, is
    /// mostly an artefact of clipping the rates of a species that is all but absent, and resolving it would lead away from the chemistry.
    /// </summary>
    public double[] Molecules { get; init; } = [];

    /// <summary>Whether a run has that floor. It is for large systems whose loops are known, unless the user has set one.</summary>
    public static bool HasFields(Run run) => run is { Scheme.IsLarge: true, Shape.Rows: not null, Options.AbsoluteTolerance: 0 };

    public static Tolerances Of(Run run, Quantities quantities, Pass pass) =>
        Of(run, quantities, pass.Peaks) with { Absolute = run.Options.AbsoluteTolerance + (run.Options.Tolerance * pass.Faint) };

    /// <summary>A peak that is not given is taken to be the start, as an observable's always is.</summary>
    public static Tolerances Of(Run run, Quantities quantities, double[]? peaksOfComponents = null) => new(
        run.Options.Tolerance,
        run.Options.AbsoluteTolerance,
        [
            .. quantities.Components.Select(i => peaksOfComponents?[i] ?? Math.Abs(run.Start[i])),
            .. (run.Options.Observables ?? []).Select(function => Math.Abs(Probes.ValueOf(function, run.StartTime, run.Start)))
                .Select(peak => double.IsFinite(peak) ? peak : 0),
            .. Enumerable.Repeat(Rounding * run.Length / (ShareOfPeak * run.Options.Tolerance), quantities.Events),
            .. new double[2 * quantities.Events],
        ])
    {
        SlackOfSpreads = run.ToleranceOfSpreads / run.Options.Tolerance,
        HasLocatedEvents = run.Shape.Events.Any(each => !each.IsOnTimeAlone),
        Molecules = run.Shape.Molecules is { } molecules ? [.. quantities.Components.Select(i => molecules[i])] : [],
    };

    /// <summary>A figure with what it is held to. This is the only statement of the promise.</summary>
    /// <param name="at">The figure's quantity and saved time, and whether it is a spread.</param>
    /// <param name="rungs">Its two values.</param>
    /// <param name="largest">The sizes that set its scale.</param>
    /// <param name="deviation">The spread of the paths at that time.</param>
    /// <param name="accepted">An error that is accepted in this figure alone.</param>
    public Figure Hold((int Quantity, int Time, bool IsSpread) at, PairedFigure rungs, Sizes largest, double deviation, double accepted = 0)
    {
        double scale = Math.Max(Math.Max(largest.Level, largest.Spread), Math.Max(ShareOfPeak * Peaks[at.Quantity], Underflow / Relative));
        (scale, double share, deviation) = at.IsSpread
            ? (Math.Max(largest.Spread, Rounding * scale / Relative), (IsLocal ? 1 : SpreadFactor * SlackOfSpreads) * Relative, deviation / Math.Sqrt(2))
            : (scale, Relative, deviation);
        return new(at.Quantity, at.Time, at.IsSpread, rungs, scale, Math.Max(share * scale, Math.Max(Absolute, accepted)), deviation);
    }
}

/// <summary>The magnitude of a quantity's mean, and its spread: at one saved time, or the largest of several.</summary>
internal readonly record struct Sizes(double Level, double Spread)
{
    public Sizes Max(Sizes other) => new(Math.Max(Level, other.Level), Math.Max(Spread, other.Spread));
}
