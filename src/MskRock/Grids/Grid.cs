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
        Span<Stretch> stretches = stackalloc Stretch[TimeGrid.MostStretches];
        var legs = new Leg[landmarks.Length];
        for (int k = 0; k < legs.Length; k++)
        {
            legs[k] = new(landmarks[k], [.. ruler.Between(k == 0 ? ruler.Start : landmarks[k - 1].Time, landmarks[k].Time, stretches)]);
        }

        return new(legs, ruler.StepSize, 1);
    }

    /// <summary>Halves each step of a uniform grid so many times. A shorter ruler would leave those that landmarks cut short as they are.</summary>
    public Grid Halved(int times)
    {
        static Stretch[] Split(Stretch step, double stride) =>
            step.Stride > stride && step.Halves() is var (first, second) ? [.. Split(first, stride), .. Split(second, stride)] : [step];
        Stretch[] Finer(Stretch steps) => steps.Stride < 1 ? Split(steps, Math.ScaleB(steps.Stride, -times))
            : [new(steps.From, steps.To, steps.Steps << times, steps.Time, steps.EndTime, steps.Pace)];
        return new([.. Legs.Select(leg => leg with { Stretches = [.. leg.Stretches.SelectMany(Finer)] })], BrownianStep, Math.ScaleB(1, -times));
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
