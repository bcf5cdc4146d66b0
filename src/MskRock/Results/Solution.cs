namespace MskRock;

/// <summary>One path at the saved times.</summary>
public sealed class Solution
{
    private readonly double[][] states;

    internal Solution(Run run, double[][] states, List<FiredEvent> events, Tally tally, string[] remarks)
    {
        (this.states, Times, Events, Grid) = (states, Array.AsReadOnly(run.Times), events.AsReadOnly(), run.Choice);
        Statistics = new Statistics(tally, run.Scheme.Method);
        (Accuracy, string? shortfall) = Grid?.Evidence is { } evidence ? ToleranceVerdict.Of(evidence, null, 0) : default;
        Warnings = Array.AsReadOnly([.. ResultWarnings.Of(tally, 1, 0, null, Grid is not null, shortfall), .. remarks]);
    }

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

    /// <summary>Reasons to doubt the result, each with what to change.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The state at one of the <see cref="Times"/>.</summary>
    public ReadOnlySpan<double> State(Index time) => states[SavedTime.Offset(time, states.Length)];

    /// <summary>The work done, and any warnings.</summary>
    public override string ToString() => ResultWarnings.Append(Require.Text($"One path to t = {Times[^1]}: {Statistics}"), Warnings);
}
