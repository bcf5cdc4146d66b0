namespace MskRock.Grids;

/// <summary>So many steps, each 2^−<paramref name="Level"/> of the interval between two landmarks.</summary>
internal readonly record struct StepRun(int Level, long Count);

/// <summary>
/// Steps that are dyadic fractions of the intervals between landmarks. Each interval is one unit of the Brownian path, whatever its
/// length, so all grids on the same landmarks share that path, and no landmark lies between its points.
/// </summary>
/// <param name="Start">The time before the first interval.</param>
/// <param name="Knots">The time at the end of each interval.</param>
/// <param name="Runs">The steps in each interval: none if it is no longer than rounding.</param>
internal sealed record GradedSteps(double Start, double[] Knots, StepRun[][] Runs)
{
    public long Count => Runs.Sum(runs => runs.Sum(run => run.Count));

    /// <summary>Two or more equal steps in each interval, none longer than <paramref name="longest"/>.</summary>
    public static GradedSteps Even(double start, double[] knots, double longest) => new(start, knots, [.. knots.Select((knot, k) =>
    {
        double length = knot - (k == 0 ? start : knots[k - 1]);
        int level = (int)Math.Max(1, Math.Ceiling(Math.Log2(length / longest) - 1e-9));
        return length <= 4 * (Math.BitIncrement(Math.Abs(knot)) - Math.Abs(knot)) ? [] : new[] { new StepRun(level, 1L << level) };
    })]);

    /// <summary>Halves every step so often, as far as positions allow. With −1 it joins them in pairs, which they must come in.</summary>
    public GradedSteps Halved(int times) => this with
    {
        Runs = [.. Runs.Select((runs, k) => runs.Select(run =>
        {
            int more = Math.Min(times, FinestLevel(k) - run.Level);
            return new StepRun(run.Level + more, more < 0 ? run.Count >> -more : run.Count << more);
        }).ToArray())],
    };

    /// <summary>Halves each step until it is no longer than <paramref name="longest"/>.</summary>
    public GradedSteps Shortened(double longest) => this with
    {
        Runs = [.. Runs.Select((runs, k) =>
        {
            double least = Math.Min(Math.Ceiling(Math.Log2((Knots[k] - (k == 0 ? Start : Knots[k - 1])) / longest)), FinestLevel(k));
            List<StepRun> shorter = [];
            Array.ForEach(runs, run => Append(shorter, run.Level < least ? new((int)least, run.Count << ((int)least - run.Level)) : run));
            return shorter.ToArray();
        })],
    };

    /// <summary>The length of the step that starts at or before a time in the run.</summary>
    public double StepAt(double time)
    {
        int k = Array.FindIndex(Knots, knot => knot > time);
        (double at, double length) = (k == 0 ? Start : Knots[k - 1], 0);
        double interval = Knots[k] - at;
        for (int i = 0; i < Runs[k].Length && at <= time; at += Runs[k][i++].Count * length)
        {
            length = Math.ScaleB(interval, -Runs[k][i].Level);
        }

        return length;
    }

    /// <summary>Adds steps to a list of runs, joining them to the last if they are as long.</summary>
    public static void Append(List<StepRun> runs, StepRun more)
    {
        if (runs is [.., var last] && last.Level == more.Level)
        {
            runs[^1] = last with { Count = last.Count + more.Count };
        }
        else
        {
            runs.Add(more);
        }
    }

    /// <summary>The level beyond which positions in an interval would round.</summary>
    public static int FinestLevel(int interval) => 50 - Math.ILogB(interval + 1.0);

    public Grid ToGrid(Landmark[] landmarks)
    {
        var legs = new Leg[landmarks.Length];
        (double position, double finest) = (0, 1);
        for (int k = 0; k < legs.Length; k++)
        {
            (double origin, double from, double time) = (position, k == 0 ? Start : Knots[k - 1], k == 0 ? Start : Knots[k - 1]);
            var stretches = new Stretch[Runs[k].Length];
            for (int i = 0; i < stretches.Length; i++)
            {
                double stride = Math.ScaleB(1, -Runs[k][i].Level), to = position + (Runs[k][i].Count * stride);
                double end = i == stretches.Length - 1 ? Knots[k] : from + ((to - origin) * (Knots[k] - from));
                stretches[i] = new(position, to, Runs[k][i].Count, time, end, Knots[k] - from);
                (position, time, finest) = (to, end, Math.Min(finest, stride));
            }

            legs[k] = new(landmarks[k], stretches);
        }

        return new(legs, 1, finest);
    }
}
