namespace MskRock.Ladder;

/// <summary>
/// An input may multiply a component that only noise moves, as in sin(ωt)·x from x = 0. The noise-free path then shows nothing of it.
/// So the terms' change with the time is also read at a few states of one rough noisy path.
/// </summary>
internal sealed class StrayScan(IKernel code, Run run, Pass noisy)
{
    private readonly TermScan scan = new(code, run);

    public static bool IsNeeded(Run run) => (run.Shape.HasNoise || run.Options.RandomStart is not null) && (run.Scheme.DriftUsesTime || run.Shape.NoiseUsesTime);

    /// <summary>Whether the pair is too long to see what noisy paths will meet in it.</summary>
    public bool Misses(Stretch pair, Landmark end)
    {
        (double[] x, bool misses) = (noisy.Snapshots.MinBy(each => Math.Abs(each.Time - pair.Time))?.State ?? noisy.Final[^1], false);
        return Probes.Attempt(() => misses = (run.Shape.NoiseUsesTime && scan.MissesNoise(pair, end, x, x)) || Matters(scan.AliasedDrift(pair, end, x))) && misses;
    }

    private bool Matters(ReadOnlySpan<double> moves)
    {
        for (int i = 0; i < moves.Length; i++)
        {
            double size = noisy.Ranges[i] + noisy.Faint;
            if (moves[i] > Planner.AcceptedGap * ((run.Options.Tolerance * size) + run.Options.AbsoluteTolerance + Tolerances.Underflow))
            {
                return true;
            }
        }

        return false;
    }
}
