namespace MskRock.CompilerServices;

/// <summary>Looks at the finished run of a network whose reactions jump.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class JumpReview
{
    /// <param name="run">The run.</param>
    /// <param name="shape">The network.</param>
    /// <param name="species">The components of the state.</param>
    /// <param name="idle">A sentence on each value that was set and has no effect.</param>
    public static IEnumerable<Warning> Warnings(RunSummary run, JumpShape shape, IReadOnlyList<string> species, IEnumerable<string> idle)
    {
        if (string.Join(' ', idle) is { Length: > 0 } unused)
        {
            yield return new(WarningCode.IdleValue, unused);
        }

        double Molecules(int i) => run.Start[i] * shape.Components[i].Size;
        int[] moved = [.. Enumerable.Range(0, run.Start.Length)
            .Where(i => Math.Abs(shape.Count(i, run.Start[i]) - Molecules(i)) > run.Tolerance * Math.Abs(Molecules(i))).OrderByDescending(Molecules)];
        if (moved is [int first, .. int[] others])
        {
            yield return new(
                WarningCode.RoundedStart,
                Require.Text($"{species[first]} starts at {Molecules(first):G3} molecules, which was rounded to {shape.Count(first, run.Start[first])}. ")
                    + (others.Length > 0 ? Require.Text($"{others.Length} more species moved too. ") : "")
                    + "If amounts do not count molecules, set SystemSize. Otherwise start from whole numbers.");
        }
    }
}
