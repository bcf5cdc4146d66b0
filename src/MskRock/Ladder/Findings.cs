namespace MskRock.Ladder;

/// <summary>Puts the outcome of a plan into words, which stay with its grid.</summary>
internal static class Findings
{
    // A run that could not be planned still gets an answer, on this many even steps, or on that many if it is too stiff.
    private const int FallbackSteps = 1024, RoughSteps = 16;

    // A quantity this far below the largest may well be of no interest.
    private const double Negligible = 1e-9;

    /// <summary>The grid to run on, with its evidence.</summary>
    public static StepGrid Of(Planner planner, Attempt best)
    {
        string subject = GivenGrid.SubjectOf(planner.Run);
        string shortfall = best.IsVerified ? "" : Shortfall(planner.Run, planner.Quantities, best).TrimEnd();
        return best.Grid.With(new Evidence(subject, planner.Quantities, best.Tolerances, best.Result.Pairs, Compared(best), shortfall));
    }

    /// <summary>The grid of a run on which no noise-free pass reached the end.</summary>
    /// <exception cref="SolverException">The problem is too stiff for even that grid, or has no noise and its one path fails.</exception>
    public static StepGrid Unplanned(Planner planner, Search[] searches)
    {
        Run run = planner.Run;
        if (searches.Max(search => search.Exhausted) is double reached)
        {
            if (Unchecked(planner) is { } rough)
            {
                return rough;
            }

            string message = Require.Text($"The problem is too stiff to solve: going past t = {reached:G6} {Limit(run)} ")
                + "It may help to move the stiffest terms into Fast.";
            throw new SolverException(message, reached, 0, run.Options.FirstPath);
        }

        SolverException? failure = searches.Select(search => search.Failure).OfType<SolverException>().MinBy(each => each.Time);
        if (searches.All(search => search is { Failure: not null, MetNoise: false }))
        {
            throw failure!;
        }

        string cause = failure is not null
            ? "the path without noise fails. " + failure.Message
            : $"even the coarsest grid that follows the solution {Limit(run)}";
        double longest = 2 * (run.Times[^1] - run.StartTime) / Math.Min(2 * FallbackSteps, run.Options.MaxSteps);
        return Unverified(planner, planner.EvenSteps(longest), planner.Schemes().Last(), cause);
    }

    // Stages grow as the root of a step's length, so the fewest steps are the cheapest way through a very stiff problem.
    private static StepGrid? Unchecked(Planner planner)
    {
        double longest = (planner.Run.Times[^1] - planner.Run.StartTime) / RoughSteps;
        SchemeChoice scheme = planner.Schemes().MinBy(each => planner.ShaperFor(each, longest, null).LeastWork(planner.Cancellation));
        Shaped? rough = planner.ShaperFor(scheme, longest, null)
            .Shape(accuracy: null, planner.Run.Options.MaxSteps, planner.WorkForARoughPass, planner.Cancellation);
        return rough is null ? null : Unverified(planner, rough.Steps, scheme,
            $"the steps are unchecked, and the result may be far off. The problem is so stiff that to follow it {Limit(planner.Run)}");
    }

    private static StepGrid Unverified(Planner planner, GradedSteps steps, SchemeChoice scheme, string cause)
    {
        (Quantities quantities, string shortfall) = (planner.Quantities, $"{NotMet(planner.Run)} {cause}");
        string subject = GivenGrid.SubjectOf(planner.Run);
        return new(steps, scheme, null, new(subject, quantities, planner.TolerancesFor(null), quantities.CreateSums(), "", shortfall));
    }

    private static string NotMet(Run run) => Require.Text($"The tolerance of {100 * run.Options.Tolerance:G3} % was not met:");

    private static string Limit(Run run) =>
        Require.Text($"needs more steps or stages than MaxSteps = {run.Options.MaxSteps:N0} allows. ")
        + "Raise MaxSteps, loosen Tolerance or AbsoluteTolerance, or end earlier.";

    private static string Compared(Attempt best) =>
        Require.Text($"{best.Grid.Steps:N0} steps of {best.Grid.Scheme.Method} were compared with {best.Grid.Halved(-1).Steps:N0}")
        + (best.Reference is var (scheme, _) ? $", and with {Name(scheme, best.Grid.Scheme)}." : ".")
        + (best.ResolvedShare is double share ? Require.Text($" Far shorter steps were tried on {100 * share:G3} % of the interval.") : "");

    private static string Name(SchemeChoice reference, SchemeChoice used) =>
        reference.Method != used.Method ? reference.Method.ToString()
        : reference.Damping != used.Damping ? "the Averaged damping"
        : "a shorter averaging time η";

    private static string Shortfall(Run run, Quantities quantities, Attempt best)
    {
        if (best.FastNoiseError is { } error)
        {
            return $"{NotMet(run)} the noise of fast components has an effect that long steps lose ({error.Describe(quantities)}). "
                + $"To resolve it {Limit(run)} Or replace those components by their average effect.";
        }

        if (best.Result.LostPaths && best.Shaped.IsNoisy)
        {
            string failure = best.Result.Totals.Failures.FirstOrDefault()?.Message ?? "";
            return $"{NotMet(run)} the pilot lost paths on ever finer grids. {failure}";
        }

        if (best.Reference is var (reference, gap) && gap > Pilot.AcceptedGap)
        {
            return $"{NotMet(run)} the result differs from that with {Name(reference, best.Grid.Scheme)}, "
                + $"and to close that gap {Limit(run)} "
                + (run.Options is { NamesMethod: false, NoiseDamping: null } ? "" : "Or leave out Method and NoiseDamping. ")
                + (best.Grid.Scheme.Method == Method.MskRock ? "Or change which terms are fast." : "");
        }

        return $"{NotMet(run)} a finer grid {Limit(run)} {LastMove(quantities, best)}";
    }

    private static string LastMove(Quantities quantities, Attempt best)
    {
        Discrepancy[] all = [.. best.Tolerances.Discrepancies(best.Result.Pairs)];
        if (all.Length == 0 || best.Gap <= Pilot.AcceptedGap || best.Result.IsBlind)
        {
            return "The last grid could not be confirmed.";
        }

        double chance = Tolerances.ChanceAmong(best.Result.Pairs);
        Discrepancy worst = all.MaxBy(each => each.Relative(-chance) / best.Tolerances.AllowedIn(each));
        return $"{worst.Describe(quantities)} still moves by {worst.Percent()} between the last two grids."
            + (worst.Scale < Negligible * all.Max(each => each.Scale)
                ? Require.Text($" Its size is only {worst.Scale:G2}: if that is as good as zero, set AbsoluteTolerance above it.")
                : best.Shaped.IsNoisy || worst.Relative() < Planner.Unrelated ? ""
                : " The path may be chaotic, and then no grid settles it.");
    }
}
