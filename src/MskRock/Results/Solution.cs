using MskRock.Errors;
using MskRock.Paths;

namespace MskRock;

/// <summary>One path at the saved times.</summary>
public sealed class Solution
{
    private readonly double[][] states;

    internal Solution(double[] times, double[][] states, Tally tally)
    {
        this.states = states;
        Times = Array.AsReadOnly(times);
        Statistics = new Statistics(tally);
        Warnings = Array.AsReadOnly(ResultWarnings.Of(tally, 1, 0, null));
    }

    /// <summary>The options' save times, and last the end time.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The state at the end time.</summary>
    public ReadOnlySpan<double> Final => states[^1];

    /// <summary>The work done.</summary>
    public Statistics Statistics { get; }

    /// <summary>Reasons to doubt the result, each with what to change.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The state at one of the <see cref="Times"/>.</summary>
    public ReadOnlySpan<double> State(Index time) => states[SavedTime.Offset(time, states.Length)];

    /// <summary>The work done, and any warnings.</summary>
    public override string ToString() => ResultWarnings.Append(Require.Text($"One path to t = {Times[^1]}: {Statistics}"), Warnings);
}
