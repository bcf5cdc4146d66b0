namespace MskRock.Ladder;

/// <summary>Decides how deep and how dense a search's <see cref="ClosingRamp"/> is, and whether it is needed at all.</summary>
internal sealed class RampChoice(Run run, Shaped shaped, Method method)
{
    // Four steps of each length give a fast mode its spread within a few percent, which is enough at the default tolerance.
    private const double UsualDensity = 4, UsualTolerance = 0.01;

    // Halving the other steps leaves more than this share of a gap only if the ramp causes it.
    private const double Stubborn = 0.8;

    // A gap that outlasts a ramp this many times as dense as usual has another cause.
    private const int MostThickening = 8;

    // Dropping a ramp is worth another pilot if it has this share of the steps.
    private const double DearShare = 0.25;

    // A radius must grow by this factor to need a deeper ramp.
    private const double NotableGrowth = 4;
    private readonly double quietRadius = shaped.Tally.SlowRadius.Largest + shaped.Tally.FastRadius.Largest;
    private int density = DensityFor(run.Options.Tolerance, method);
    private double noisyRadius;

    public ClosingRamp Ramp =>
        new(density, [.. shaped.Radii.Select((radius, k) => run.Landmarks[k].Save < 0 ? 0 : Math.Max(radius, noisyRadius))]);

    /// <summary>Noise can carry paths to far stiffer states than the noise-free one meets. Returns whether a pilot's did.</summary>
    public bool Deepen(Tally pilot)
    {
        double radius = pilot.MeanRadius;
        bool deepens = radius > NotableGrowth * Math.Max(quietRadius, noisyRadius);
        noisyRadius = deepens ? radius : noisyRadius;
        return deepens;
    }

    public bool IsToBlame(PilotResult result, double gapOfTwiceTheSteps) => result.LikelyGap > Stubborn * gapOfTwiceTheSteps
        && density < MostThickening * DensityFor(run.Options.Tolerance, method)
        && (result.Totals.Tally.Stages.Largest > 2 || result.Totals.Tally.InnerStages.Largest > 2);

    public void Thicken() => density *= 2;

    /// <summary>Where noise hardly reaches the fast modes, the grid does as well without its ramp.</summary>
    public static Attempt WithoutNeedlessRamp(Attempt attempt, Planner planner)
    {
        var plain = new StepGrid(attempt.Grid.Shape, attempt.Grid.Scheme);
        if (plain.Steps > (1 - DearShare) * attempt.Grid.Steps
            || planner.Pilot.Compare(plain, attempt.Grid, attempt.Tolerances, attempt.Shaped, mayPart: false)
                is not { IsClearlyRight: true, LostPaths: false })
        {
            return attempt;
        }

        PilotResult result = planner.Pilot.Compare(plain, null, attempt.Tolerances, attempt.Shaped, mayPart: false);
        return result is { IsClearlyRight: true, LostPaths: false } ? attempt with { Grid = plain, Result = result } : attempt;
    }

    private static int DensityFor(double tolerance, Method method)
    {
        double density = UsualDensity * Math.Pow(UsualTolerance / tolerance, method == Method.SecondOrder ? 0.5 : 1);
        return 2 * (int)Math.Clamp(Math.Round(density / 2), 1, 1 << 10);
    }
}
