namespace MskRock.Jumps;

/// <summary>Why the jumps of half a hybrid step ended.</summary>
internal enum PhaseEnd
{
    Arrived,

    /// <summary>A jump changed a trigger.</summary>
    Triggered,

    /// <summary>They were so many that other shares, or a shorter step, should be tried.</summary>
    Crowded,

    /// <summary>A rate is no number.</summary>
    Broken,
}

/// <summary>Takes the jumps of a hybrid path exactly, while its flows stand still.</summary>
internal sealed class JumpPhase
{
    // A phase is given up as soon as it is so many jumps ahead of a pace that would end with the most.
    private const int MostJumps = 1024, MostAhead = 128;
    private readonly double origin, length;
    private readonly JumpShape shape;
    private readonly Mixture mixture;
    private readonly JumpPath path;
    private readonly PoissonField field;

    // By channel: its jumps in the length of the run, and the time and height of its next point.
    private readonly double[] rates, times, heights;

    // A tournament, in which each node holds the channel whose point comes first.
    private readonly int[] winners;
    private readonly int[][] affected;

    public JumpPhase(Mixture mixture, JumpPath path, Run run)
    {
        (this.mixture, this.path, origin, length, shape) = (mixture, path, run.StartTime, run.Length, run.Shape.Jumps!);
        int channels = Math.Max(1, shape.Kinds.Length);
        (field, rates, times, heights) = (new(channels), new double[channels], new double[channels], new double[channels]);
        winners = [.. new int[channels], .. Enumerable.Range(0, channels)];
        affected = [.. shape.Changes.Select((changes, j) => changes.SelectMany(change => shape.Readers[change.Component]).Append(j).Distinct().ToArray())];
    }

    /// <summary>The time of the last jump.</summary>
    public double Last { get; private set; }

    /// <summary>
    /// In a step's second half: the largest share of a channel's firings so far that is lost by reading its rate only before and after the
    /// flows. It takes the rate to have changed exponentially.
    /// </summary>
    public double Jolt { get; private set; }

    public void Reset() => field.Reset(path.Position);

    [MethodImpl(Jit.Hot)]
    public PhaseEnd Take(double from, double to)
    {
        (double now, double end, bool isSound) = ((from - origin) / length, (to - origin) / length, true);
        (double start, double pace, Jolt) = (now, MostJumps / (end - now), 0);
        Array.Fill(times, double.PositiveInfinity);
        for (int j = 0; j < shape.Kinds.Length; j++)
        {
            if (mixture.Shares[j] < 1)
            {
                double before = rates[j];
                isSound &= Schedule(j, now);
                (double change, double mean) = (rates[j] - before, (rates[j] + before) / 2);
                double missed = change == 0 ? 0 : 2 * (end - now) * change * change / (12 * mean);
                Jolt = double.MaxNative(Jolt, missed / (mixture.Firings[j] + (2 * (end - now) * mean) + 1));
            }
        }

        for (int node = times.Length - 1; node > 0; node--)
        {
            Play(node);
        }

        for (int jumps = 0, next; isSound && times[next = winners[1]] <= end;)
        {
            now = times[next];
            if (heights[next] >= rates[next])
            {
                (times[next], heights[next]) = field.Next(next, rates[next], now);
                Rise(next);
                continue;
            }

            mixture.Jump(next);
            path.Jumps++;
            foreach (int j in affected[next])
            {
                if (mixture.Shares[j] < 1)
                {
                    double before = times[j];
                    isSound &= Schedule(j, now);
                    if (times[j] != before)
                    {
                        Rise(j);
                    }
                }
            }

            if (shape.JumpsTrigger && IsTriggered(Last = Math.Clamp(origin + (now * length), from, to)))
            {
                return PhaseEnd.Triggered;
            }

            if (++jumps > MostAhead + (pace * (now - start)))
            {
                return PhaseEnd.Crowded;
            }
        }

        return isSound ? PhaseEnd.Arrived : PhaseEnd.Broken;
    }

    /// <summary>Whether a trigger has begun or ceased to hold.</summary>
    public bool IsTriggered(double t)
    {
        mixture.Write(path.State);
        return path.IsTriggered(t);
    }

    [MethodImpl(Jit.Inline)]
    private bool Schedule(int j, double now)
    {
        rates[j] = (1 - mixture.Shares[j]) * length * mixture.Rate(j);
        (times[j], heights[j]) = field.Next(j, rates[j], now);
        return rates[j] <= double.MaxValue;
    }

    [MethodImpl(Jit.Inline)]
    private void Rise(int channel)
    {
        for (int node = (times.Length + channel) / 2; node > 0; node /= 2)
        {
            Play(node);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Play(int node)
    {
        (int left, int right) = (winners[2 * node], winners[(2 * node) + 1]);
        winners[node] = times[right] < times[left] ? right : left;
    }
}
