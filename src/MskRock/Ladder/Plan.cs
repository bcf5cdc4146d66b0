namespace MskRock.Ladder;

/// <summary>Why no pairs can verify a rung. Files hold these numbers.</summary>
internal enum Doubt
{
    None,

    /// <summary>The steps or the budget ran out before two rungs agreed.</summary>
    Unsettled,

    /// <summary>The noise of fast modes has an effect that this rung and its twin both lose.</summary>
    FastNoise,

    /// <summary>Paths fail on ever higher rungs.</summary>
    FailingPaths,

    /// <summary>No noise-free pass reached the end, so the steps follow nothing.</summary>
    Unshaped,

    /// <summary>The rung was chosen for another run.</summary>
    OtherRun,

    /// <summary>An earlier release chose the rung, and passed it.</summary>
    OldPass,

    /// <summary>An earlier release chose the rung, and did not pass it.</summary>
    OldShortfall,

    /// <summary>A mode is too fast for any steps to give it its noise.</summary>
    BeyondReach,

    /// <summary>The run had so few paths of so large a system that a pilot would have been most of its work.</summary>
    NoPilot,

    /// <summary>See <see cref="Ladder.Sliding"/>.</summary>
    Sliding,
}

/// <summary>What the plan found out about its rung.</summary>
/// <param name="Tolerances">What it was held to.</param>
/// <param name="Pilot">The plan's own pairs, on the rung and the one below.</param>
/// <param name="IsNoisy">Whether paths differ, by their noise or their start.</param>
/// <param name="MaxSteps">The limit that the plan was under.</param>
/// <param name="Doubt">Why no pairs can verify the rung, if none can.</param>
internal sealed record Evidence(Tolerances Tolerances, PairedSums Pilot, bool IsNoisy, long MaxSteps, Doubt Doubt = Doubt.None)
{
    /// <summary>The quantity that fast noise affects, or the component that slides.</summary>
    public int Culprit { get; init; }

    /// <summary>The message of a path that failed, or what an earlier release reported.</summary>
    public string Quote { get; init; } = Pilot.Failure?.Message ?? "";

    /// <summary>The rung's error as a multiple of its gap to the one below, from the order that three rungs showed.</summary>
    public double ErrorPerGap { get; init; } = Judgement.FirstOrder;
}

/// <summary>A rung, and the evidence for it.</summary>
/// <param name="rung">The steps and the scheme.</param>
/// <param name="evidence">What was found.</param>
/// <param name="subject">The run for which alone that holds, whatever its seed.</param>
internal sealed class Plan(Rung rung, Evidence evidence, RunIdentity subject) : StepGrid(rung)
{
    public Evidence Evidence => evidence;

    public RunIdentity Subject => subject;

    public static Plan Of(Run run, Rung rung, Evidence evidence) => new(rung, evidence, SubjectOf(run, rung));

    /// <summary>A plan with no pairs behind it.</summary>
    public static Plan Unfounded(Run run, Rung rung, Doubt doubt, string quote = "")
    {
        var quantities = Quantities.Of(run);
        return Of(run, rung, new(Tolerances.Of(run, quantities), new(quantities), run.IsRandom, run.Options.MaxSteps, doubt) { Quote = quote });
    }

    /// <summary>The run on this rung. A path that it loses is taken again on the next, unless paths are known to fail there too.</summary>
    public Run Apply(Run asked)
    {
        Run run = asked.On(Rung) with { IsNoiseless = !evidence.IsNoisy && evidence.Doubt == Doubt.None };
        return evidence.IsNoisy && evidence.Doubt != Doubt.FailingPaths ? run with { Rescue = run.Up(1) } : run;
    }

    /// <summary>This plan for a run that it was handed to, without its evidence if that is another run.</summary>
    public Plan For(Run run)
    {
        if (Misfit(run) is { } misfit)
        {
            throw new ArgumentException($"Grid {misfit.Fault}. {misfit.Remedy}, or leave Grid out to have another chosen.");
        }

        RunIdentity other = SubjectOf(run, Rung);
        bool isSame = subject.DifferenceFrom(other, spansVersions: false, "", "", RunIdentity.Incidental) is null
            && subject.ObservableProbes.Zip(other.ObservableProbes).All(rows => Probes.Agree(rows.First, rows.Second));
        return isSame ? this : Unfounded(run, Rung, Doubt.OtherRun);
    }

    /// <summary>Why the run cannot take this rung, and what a user who passed it should do; or null.</summary>
    public (string Fault, string Remedy)? Misfit(Run run)
    {
        (SchemeChoice scheme, GradedSteps steps) = (Rung.Scheme, Rung.Steps);
        int missed = Array.FindIndex(run.Landmarks, landmark => Array.BinarySearch(steps.Knots, landmark.Time) < 0);
        return !run.Scheme.Allows(scheme, run.Options)
                ? ($"was chosen for {scheme.Method} with the {scheme.Damping} damping, but the options name another scheme", "Name none")
            : steps.Start != run.StartTime || steps.Knots[^1] != run.Times[^1]
                ? (Require.Text($"was chosen for the interval from {steps.Start} to {steps.Knots[^1]}, ")
                    + Require.Text($"but this run is from {run.StartTime} to {run.Times[^1]}"), "Use that interval")
            : missed >= 0
                ? (Require.Text($"does not land on the {(run.Landmarks[missed].Save >= 0 ? "saved time" : "breakpoint")} ")
                    + Require.Text($"{run.Landmarks[missed].Time}"), "Use the SaveAt and the breakpoints that it was chosen for")
            : null;
    }

    private static RunIdentity SubjectOf(Run run, Rung rung) => RunIdentity.Of(run.On(rung) with { Options = run.Options with { Seed = 0, Labels = [] } });
}
