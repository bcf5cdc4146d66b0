namespace MskRock.Ladder;

/// <summary>
/// A component that has fallen far below its peak is followed loosely. If it later grows back by itself, as a virus does after a treatment,
/// all passes may miss that alike. So a small nudge to the fallen components is carried along, to see how much their errors would grow.
/// </summary>
internal sealed class Rebound(int dimension)
{
    // Growth up to this factor leaves a component's error far below its peak, or shows as a difference between passes.
    private const double HarmlessGrowth = 1e4;

    // A pass stands if it followed each component to within this factor of the depth that it found to matter.
    private const double Slack = 100;

    // The nudge is this share of the level below which a component has fallen. A part of it that fades is renewed.
    private const double Size = 1e-3, Faded = 1e-2, MostGrowth = 1e250;
    private readonly double[] nudge = new double[dimension], levels = new double[dimension], nudged = new double[dimension];
    private double scale;

    /// <summary>For each component, how many times smaller than usual its errors must be while it is low.</summary>
    public double[] Depths { get; } = [.. Enumerable.Repeat(1.0, dimension)];

    /// <summary>Whether a pass that went by the depths <paramref name="used"/> was careful enough for those that it found.</summary>
    public static bool WasFollowed(double[] used, double[] found) => used.Zip(found).All(each => each.Second <= Slack * each.First);

    /// <summary>The state with the nudge, or nothing if no component has fallen.</summary>
    public ReadOnlySpan<double> Nudged(ReadOnlySpan<double> x, ReadOnlySpan<double> lowest, ReadOnlySpan<double> highest)
    {
        double largest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            levels[i] = Tolerances.ShareOfPeak * (highest[i] > -lowest[i] ? highest[i] : lowest[i]);
            nudge[i] = !(Math.Abs(x[i]) < Math.Abs(levels[i])) ? 0 : Math.Abs(nudge[i]) >= Faded ? nudge[i] : 1;
            largest = Math.Max(largest, Math.Abs(nudge[i]));
        }

        scale = Size / largest;
        for (int i = 0; i < x.Length && largest > 0; i++)
        {
            nudged[i] = x[i] + (scale * nudge[i] * levels[i]);
        }

        return largest > 0 ? nudged : [];
    }

    /// <summary>Takes the results of one step from the state and from the <see cref="Nudged"/> state.</summary>
    public void Carry(ReadOnlySpan<double> plain, ReadOnlySpan<double> moved)
    {
        for (int i = 0; i < moved.Length; i++)
        {
            double grown = (moved[i] - plain[i]) / levels[i] / scale;
            nudge[i] = nudge[i] != 0 && double.IsFinite(grown) ? Math.Clamp(grown, -MostGrowth, MostGrowth) : 0;
            Depths[i] = Math.Abs(nudge[i]) > HarmlessGrowth ? Math.Max(Depths[i], Math.Abs(nudge[i])) : Depths[i];
        }
    }
}
