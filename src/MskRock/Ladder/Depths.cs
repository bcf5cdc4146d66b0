namespace MskRock.Ladder;

/// <summary>
/// Near zero, a component is followed only to a share of its peak. Where what happens below that decides its future, all passes could miss
/// it alike. So each pass finds out for the next how much deeper each component must be followed, and how deep it can be.
/// </summary>
internal sealed class Depths(PathBatch path, Pass? before, int dimension, bool isLarge)
{
    // An error that grows by up to this factor stays as small beside the peak as it was beside the level that it was held to.
    private const double HarmlessGrowth = 1 / Tolerances.ShareOfPeak;
    private readonly double[] nudge = new double[dimension], levels = new double[dimension], moved = new double[dimension];

    /// <summary>Takes one step beside the path, from a state, for a share of the pair.</summary>
    internal delegate ReadOnlySpan<double> Trial(ReadOnlySpan<double> x, double share);

    /// <summary>For each component, how many times smaller than usual its errors must be while it is low.</summary>
    public double[] Found { get; } = [.. before?.Depths ?? Enumerable.Repeat(1.0, dimension)];

    /// <summary>For each component, how far rounding in the others moves it, with a wide margin. Zero until there has been cause to look.</summary>
    public double[] Blur { get; } = new double[dimension];

    /// <summary>The same for the cells of a mesh that have not yet reached this size.</summary>
    public double Faint { get; set; } = before?.Faint ?? 0;

    /// <summary>Whether this pass went deep enough for what it found.</summary>
    public bool WereFollowed => Found.Index().All(each => each.Item <= HarmlessGrowth * (before?.Depths[each.Index] ?? 1));

    /// <summary>The size below which a component with some peak is not followed.</summary>
    [MethodImpl(Jit.Inline)]
    public double FloorOf(int component, double peak) => Blur[component] + (Math.Abs(peak) < Faint ? Faint : 0);

    /// <summary>
    /// A fallen component may grow back by itself, as a virus does after a treatment. A nudge to such components is carried through a step,
    /// whose <paramref name="plain"/> result is known, to see how much their errors would grow. A part of it that fades is renewed.
    /// </summary>
    public void FollowRebounds(ReadOnlySpan<double> x, ReadOnlySpan<double> plain, Trial step)
    {
        ReadOnlySpan<double> lowest = path.Lowest, highest = path.Highest;
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double peak = highest[i] > -lowest[i] ? highest[i] : lowest[i];
            levels[i] = Tolerances.ShareOfPeak * peak;
            nudge[i] = !(Math.Abs(x[i]) + FloorOf(i, peak) < Math.Abs(levels[i])) ? 0 : Math.Abs(nudge[i]) >= Tolerances.ShareOfPeak ? nudge[i] : 1;
            largest = double.MaxNative(largest, Math.Abs(nudge[i]));
        }

        double scale = Tolerances.ShareOfPeak / largest;
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] + (scale * nudge[i] * levels[i]);
        }

        ReadOnlySpan<double> after = largest > 0 ? step(moved, 1) : [];
        for (int i = 0; i < after.Length; i++)
        {
            double grown = (after[i] - plain[i]) / levels[i] / scale;
            nudge[i] = nudge[i] != 0 && double.IsFinite(grown) ? grown : 0;
            Found[i] = Math.Abs(nudge[i]) > HarmlessGrowth ? Math.Max(Found[i], Math.Abs(nudge[i])) : Found[i];
        }
    }

    /// <summary>Where its inflows cancel, as at the node of a wave, a component holds only rounding errors. No steps are short enough for those.</summary>
    public void MeasureBlur(ReadOnlySpan<double> x, ReadOnlySpan<double> plain, Trial step)
    {
        for (int i = 0; i < x.Length; i++)
        {
            moved[i] = x[i] * (1 + (Tolerances.Rounding * (double)Workspace<OneLane>.Irregular(i)));
        }

        ReadOnlySpan<double> after = step(moved, 1);
        for (int i = 0; i < after.Length; i++)
        {
            double shift = Math.Abs(after[i] - plain[i]);
            Blur[i] = Math.Abs(plain[i]) < shift && double.IsFinite(shift) ? Math.Max(Blur[i], shift) : Blur[i];
        }
    }

    /// <summary>
    /// A saturating law such as −x/(K + x) looks the same on both sides of its pole, just below zero. So a component that first goes far
    /// beyond zero has slipped there, unless the drift at zero itself carries it on, at the pair's end. Returns whether one is found anew.
    /// </summary>
    public bool FindsASlip(double[] after, double accuracy, Trial stepFromTheEnd)
    {
        ReadOnlySpan<double> lowest = path.Lowest, highest = path.Highest;
        List<int> suspects = [];
        for (int i = 0; i < after.Length; i++)
        {
            // What is within the error allowed is only jitter about zero.
            (double reached, double other) = after[i] < 0 ? (-lowest[i], highest[i]) : (highest[i], -lowest[i]);
            double far = Tolerances.ShareOfPeak * double.MaxNative(other, accuracy * (before?.Peaks[i] ?? 0));
            if (reached <= far && Math.Abs(after[i]) > far && other > far + FloorOf(i, other))
            {
                suspects.Add(i);
            }
        }

        // All suspects are held at zero, since they may have slipped together. One that is carried on may then carry the next. On a mesh, a
        // front would so take a round for each cell. Scaled down to a trace, its cells move as they did, but a pole pulls one back within the pair.
        for (double trace = 0; suspects.Count > 0; trace = isLarge ? Tolerances.Rounding * Tolerances.Rounding : 0)
        {
            after.CopyTo(moved, 0);
            suspects.ForEach(i => moved[i] = trace * after[i]);
            double[] pushed = stepFromTheEnd(moved, Tolerances.Rounding).ToArray();
            if (suspects.RemoveAll(i => pushed.Length == 0 || Math.Sign(after[i]) * pushed[i] > (1 - Tolerances.Rounding) * Math.Abs(moved[i])) == 0)
            {
                // One that only grazed zero is on its way back.
                pushed = stepFromTheEnd(after, Tolerances.Rounding).ToArray();
                suspects.RemoveAll(i => pushed.Length > 0 && Math.Abs(pushed[i]) < Math.Abs(after[i]));
                bool isNew = suspects.Exists(i => Found[i] < 1 / Tolerances.Rounding);
                suspects.ForEach(i => Found[i] = Math.Max(Found[i], 1 / Tolerances.Rounding));
                return isNew;
            }
        }

        return false;
    }
}
