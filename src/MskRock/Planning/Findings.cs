using MskRock.Comparing;
using MskRock.Errors;
using MskRock.Runs;

namespace MskRock.Planning;

/// <summary>Puts the outcome of a plan into words, which stay with its grid.</summary>
internal static class Findings
{
    // A run that could not be planned still gets an answer, on this many even steps.
    private const int FallbackSteps = 1024;

    /// <summary>The grid to run on, with its evidence.</summary>
    public static StepGrid Of(Planner planner, Attempt best)
    {
        string subject = GivenGrid.SubjectOf(planner.Run), shortfall = best.IsVerified ? "" : Shortfall(planner.Run, planner.Quantities, best);
        return best.Grid.With(new Evidence(subject, planner.Quantities, best.Tolerances, best.Result.Pairs, Compared(best), shortfall));
    }

    /// <summary>The grid of a run on which no noise-free pass reached the end.</summary>
    /// <exception cref="SolverException">The problem is too stiff for even that grid, or has no noise and its one path fails.</exception>
    public static StepGrid Unplanned(Planner planner, Search[] searches)
    {
        (Run run, Quantities quantities) = (planner.Run, planner.Quantities);
        if (searches.All(search => search.Exhausted is not null) && searches.Max(search => search.Exhausted) is double reached)
        {
            string message = Require.Text($"The problem is too stiff to solve: going past t = {reached:G6} {Limit(run)} ")
                + "It may help to move the stiffest terms into Fast.";
            throw new SolverException(message, reached, 0, run.Options.FirstPath);
        }

        SolverException? failure = searches.Select(search => search.Failure).OfType<SolverException>().MinBy(each => each.Time);
        if (searches.All(search => search is { Failure: not null, MetNoise: false }))
        {
            throw failure!;
        }

        double longest = 2 * (run.Times[^1] - run.StartTime) / Math.Min(2 * FallbackSteps, run.Options.MaxSteps);
        string cause = failure is not null
            ? "the path without noise fails. " + failure.Message
            : $"even the coarsest grid that follows the solution {Limit(run)}";
        var evidence = new Evidence(
            GivenGrid.SubjectOf(run), quantities, planner.TolerancesFor(null), quantities.CreateSums(), "", $"{NotMet(run)} {cause}");
        return new StepGrid(planner.EvenSteps(longest), planner.Schemes().Last(), null, evidence);
    }

    private static string NotMet(Run run) => Require.Text($"The tolerance of {100 * run.Options.Tolerance:G3} % was not met:");

    private static string Limit(Run run) =>
        Require.Text($"needs more steps or stages than MaxSteps = {run.Options.MaxSteps:N0} allows. ")
        + "Raise MaxSteps, loosen Tolerance or AbsoluteTolerance, or end earlier.";

    private static string Compared(Attempt best) =>
        Require.Text($"{best.Grid.Steps:N0} steps of {best.Grid.Scheme.Method} were compared with {best.Grid.Halved(-1).Steps:N0}")
        + (best.Reference is var (scheme, _) ? $", and with {Name(scheme, best.Grid.Scheme)}." : ".");

    private static string Name(SchemeChoice reference, SchemeChoice used) =>
        reference.Method != used.Method ? reference.Method.ToString()
        : reference.Damping != used.Damping ? "the Averaged damping"
        : "a shorter averaging time η";

    private static string Shortfall(Run run, Quantities quantities, Attempt best)
    {
        if (best.Result.LostPaths)
        {
            string failure = best.Result.Totals.Failures.FirstOrDefault()?.Message ?? "";
            return $"{NotMet(run)} the pilot lost paths on ever finer grids. {failure}".TrimEnd();
        }

        if (best.Reference is var (reference, gap) && gap > Pilot.AcceptedGap)
        {
            return $"{NotMet(run)} the result differs from that with {Name(reference, best.Grid.Scheme)}, and to close that gap {Limit(run)} "
                + "Or leave out Method and NoiseDamping, or change which terms are fast.";
        }

        Discrepancy worst = best.Tolerances.Discrepancies(best.Result.Pairs).MaxBy(each => each.Relative() / best.Tolerances.AllowedIn(each));
        return $"{NotMet(run)} a finer grid {Limit(run)} " + (best.Gap <= Pilot.AcceptedGap ? "The last grid could not be confirmed."
            : $"{worst.Describe(quantities)} still moves by {worst.Percent()} between the last two grids. A chaotic path never settles.");
    }
}
