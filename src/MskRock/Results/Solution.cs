namespace MskRock;

/// <summary>One path at the saved times.</summary>
public sealed class Solution
{
    private readonly double[][] states;

    internal Solution(Run run, Plan? plan, PathBatch path, List<FiredEvent> events)
    {
        (states, Times, Events, Grid) = (path.Saved, Array.AsReadOnly(run.Times), events.AsReadOnly(), plan);
        (Statistics, Names) = (new(path.TallyOf(0), run.Scheme.Method), new ComponentNames(run.Shape.ComponentNames, run.Shape.Dimension));
        Assessment? assessment = plan is null ? null : new(plan.Evidence, null, null);
        Accuracy = assessment is null ? null : Reports.Of(assessment, plan!.Rung, run.Naming, run.Shape.Dimension);
        Findings =
        [
            .. ResultWarnings.Of(Statistics.Tally, 1, assessment, run.Naming),
            .. ResultWarnings.Remarks(
                run, () => new(run.Times, states, Array.ConvertAll(states, x => new double[x.Length]), [.. path.Lowest], [.. path.Highest], 1)),
        ];
        Warnings = Array.AsReadOnly(Array.ConvertAll(Findings, each => each.ToString()));
    }

    /// <summary>The components' names: those on the attribute, a network's species, or else x0, x1 and so on.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The options' save times, and last the end time.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The state at the end time.</summary>
    public ReadOnlySpan<double> Final => states[^1];

    /// <summary>The events that fired, in order.</summary>
    public IReadOnlyList<FiredEvent> Events { get; }

    /// <summary>The steps and the scheme that the solver chose; null with a <see cref="SolverOptions.StepSize"/>.</summary>
    public StepGrid? Grid { get; }

    /// <summary>What was verified, and how; null with a <see cref="SolverOptions.StepSize"/>.</summary>
    public AccuracyReport? Accuracy { get; }

    /// <summary>The work done.</summary>
    public Statistics Statistics { get; }

    /// <summary>Reasons to doubt the result, each with its code and what to change.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Warning[] Findings { get; }

    /// <summary>The state at one of the <see cref="Times"/>.</summary>
    public ReadOnlySpan<double> State(Index time) => states[SavedTime.Offset(time, states.Length)];

    /// <summary>The work done, and any warnings.</summary>
    public override string ToString() => ResultWarnings.Append(Require.Text($"One path to t = {Times[^1]}: {Statistics}"), Warnings);
}
