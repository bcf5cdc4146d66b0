namespace MskRock.Grids;

/// <summary>The steps that lead from one landmark to the next.</summary>
internal sealed record Leg(Landmark End, Stretch[] Stretches);

/// <summary>The steps that all paths of a run take, before any is split.</summary>
/// <param name="Legs">The steps, by the landmark that they lead to.</param>
/// <param name="BrownianStep">The step size that names the Brownian path: its variance from one position to the next.</param>
/// <param name="FinestStride">The shortest distance between positions, apart from steps that were cut short.</param>
internal sealed record Grid(Leg[] Legs, double BrownianStep, double FinestStride)
{
    public long Steps => Legs.Sum(leg => leg.Stretches.Sum(stretch => stretch.Steps));

    public double LongestStep { get; } = Longest(Legs);

    /// <summary>Steps of the user's size, cut where a landmark lies between two.</summary>
    public static Grid Uniform(TimeGrid ruler, Landmark[] landmarks)
    {
        (double position, double time) = (0, ruler.Start);
        var legs = new Leg[landmarks.Length];
        for (int k = 0; k < legs.Length; k++)
        {
            double target = ruler.PositionOf(landmarks[k].Time);
            List<Stretch> stretches = [];
            foreach (double stop in (ReadOnlySpan<double>)[Math.Min(Math.Ceiling(position), target), Math.Floor(target), target])
            {
                if (stop > position)
                {
                    double end = stop == target ? landmarks[k].Time : ruler.TimeOf(stop);
                    stretches.Add(new(position, stop, (long)Math.Ceiling(stop - position), time, end, ruler.StepSize));
                    (position, time) = (stop, end);
                }
            }

            legs[k] = new(landmarks[k], [.. stretches]);
        }

        return new(legs, ruler.StepSize, 1);
    }

    private static double Longest(Leg[] legs)
    {
        double longest = 0;
        foreach (Leg leg in legs)
        {
            foreach (Stretch stretch in leg.Stretches)
            {
                longest = Math.Max(longest, stretch.StepSize);
            }
        }

        return longest;
    }
}
