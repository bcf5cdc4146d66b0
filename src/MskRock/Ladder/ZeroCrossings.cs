namespace MskRock.Ladder;

/// <summary>
/// A saturating law such as −x/(K + x) looks the same on both sides of its pole, just below zero, so steps can pass it with no sign of an
/// error. But a component truly runs through zero only if it is carried on from zero itself.
/// </summary>
/// <param name="path">The noise-free path.</param>
/// <param name="peaks">The components' sizes on an earlier pass, if any.</param>
/// <param name="barred">The components that have slipped through zero and gone far, in this pass or an earlier one.</param>
/// <param name="step">Takes one trial step.</param>
internal sealed class ZeroCrossings(PathBatch path, double[]? peaks, bool[] barred, ZeroCrossings.Trial step)
{
    // The components that are probed in one pair. On a mesh, many may cross at once.
    private const int MostProbed = 4;

    // In steady motion each half makes half the move of a pair. A component runs on while each makes at least this share.
    private const double SteadyShare = 0.25;

    // This share of a step shows where the drift points.
    private const double Instant = 1e-9;
    private readonly double[] crossing = new double[barred.Length], sides = new double[barred.Length];
    private readonly bool[] slipped = new bool[barred.Length];

    internal delegate ReadOnlySpan<double> Trial(double t, double h, ReadOnlySpan<double> x, in Landmark end);

    /// <summary>Whether the path has gone far on the wrong side of zero in a component that was not barred from it.</summary>
    public bool WentAstray { get; private set; }

    /// <summary>Whether a pair may be taken, given the states after its two halves.</summary>
    public bool Allow(in Stretch pair, in Landmark end, ReadOnlySpan<double> x, ReadOnlySpan<double> fine)
    {
        ReadOnlySpan<double> after = fine.Slice(x.Length, x.Length);
        ReadOnlySpan<double> pushed = Leaving(x, after, onlyBarred: true) ? step(pair.Time, Instant * pair.StepSize, crossing, end) : [];
        for (int i = 0; i < pushed.Length; i++)
        {
            if (barred[i] && Leaves(i, x, after) && !(pushed[i] * sides[i] < 0))
            {
                return false;
            }
        }

        return !RunsThroughAPole(pair, end, x, fine);
    }

    /// <summary>Notes a pair that is taken. Most components that slip through zero are jittering about it, and do no harm.</summary>
    public void Accept(in Stretch pair, in Landmark end, ReadOnlySpan<double> x, ReadOnlySpan<double> after)
    {
        ReadOnlySpan<double> pushed = Leaving(x, after, onlyBarred: false) ? step(pair.Time, Instant * pair.StepSize, crossing, end) : [];
        for (int i = 0; i < x.Length; i++)
        {
            slipped[i] = pushed.IsEmpty || !Leaves(i, x, after) ? slipped[i] : !(pushed[i] * sides[i] < 0);
            if (slipped[i] && !barred[i] && -sides[i] * after[i] > Tolerances.ShareOfPeak * Math.Max(peaks?[i] ?? 0, Math.Max(-path.Lowest[i], path.Highest[i])))
            {
                barred[i] = WentAstray = true;
            }
        }
    }

    private bool Leaves(int i, ReadOnlySpan<double> x, ReadOnlySpan<double> after) => sides[i] * x[i] >= 0 && sides[i] * after[i] < 0;

    // Sets the components that leave their side to zero, and says whether there are any. One that has been far on both has no side.
    private bool Leaving(ReadOnlySpan<double> x, ReadOnlySpan<double> after, bool onlyBarred)
    {
        ReadOnlySpan<double> lowest = path.Lowest, highest = path.Highest;
        bool any = false;
        for (int i = 0; i < x.Length; i++)
        {
            sides[i] = -lowest[i] < Tolerances.ShareOfPeak * highest[i] ? 1 : highest[i] < Tolerances.ShareOfPeak * -lowest[i] ? -1 : 0;
            bool leaves = Leaves(i, x, after) && (barred[i] || !onlyBarred);
            (crossing[i], any) = (leaves ? 0 : x[i], any || leaves);
        }

        return any;
    }

    // Where a component runs steadily through zero for the first time, a whole step from zero must carry it on.
    private bool RunsThroughAPole(in Stretch pair, in Landmark end, ReadOnlySpan<double> x, ReadOnlySpan<double> fine)
    {
        ReadOnlySpan<double> after = fine.Slice(x.Length, x.Length);
        for (int i = 0, probed = 0; i < x.Length && probed < MostProbed; i++)
        {
            double move = after[i] - x[i];
            if (x[i] != 0 && x[i] > 0 != after[i] > 0 && (fine[i] - x[i]) / move > SteadyShare && !(path.Lowest[i] < 0 && path.Highest[i] > 0)
                && (fine.Length > 2 * x.Length ? fine[(2 * x.Length)..] : step(pair.EndTime, pair.StepSize, after, end)) is var third
                && (third.IsEmpty || (third[i] - after[i]) / move > SteadyShare))
            {
                double share = -x[i] / move;
                for (int k = 0; k < x.Length; k++)
                {
                    crossing[k] = k == i ? 0 : x[k] + (share * (after[k] - x[k]));
                }

                probed++;
                if (step(pair.Time + (2 * share * pair.StepSize), 2 * pair.StepSize, crossing, end) is var on && (on.IsEmpty || !(on[i] / move > SteadyShare)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
