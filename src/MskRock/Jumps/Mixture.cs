namespace MskRock.Jumps;

/// <summary>
/// The state of a hybrid path, in molecules. Every channel has fired a whole number of times, so counts stay whole and conserved sums exact.
/// One that flows also has a part of a firing, which the laws see while it flows, and which waits while it only jumps.
/// </summary>
internal sealed class Mixture
{
    // A deficit is passed from species to species at most so often.
    private const int MostRepayments = 256;
    private readonly IJumpKernel kernel;
    private readonly JumpShape shape;
    private readonly double[] amounts, parts, scales;
    private readonly double[][] state, kept;
    private readonly (int Channel, double Molecules)[][] changers;

    public Mixture(IJumpKernel kernel, JumpShape shape)
    {
        (this.kernel, this.shape, int dimension, int channels) = (kernel, shape, shape.Components.Length, shape.Kinds.Length);
        (Counts, Seen, amounts, IsAveraged) = (new double[dimension], new double[dimension], new double[dimension], new bool[dimension]);
        (parts, Firings, Shares) = (new double[channels], new double[channels], new double[channels]);
        scales = Array.ConvertAll(shape.Kinds, kind => kind == RateKind.Rule ? 1 : shape.SystemSize);
        (state, changers) = ([Counts, Seen, amounts, parts, Firings], shape.Changers);
        kept = Array.ConvertAll(state, each => new double[each.Length]);
    }

    /// <summary>The whole molecules. A species that is fast and rare may owe one for a moment.</summary>
    public double[] Counts { get; }

    /// <summary>What the laws are given.</summary>
    public double[] Seen { get; }

    /// <summary>Whether the laws see a species' average over the last step, which jumps leave as it is.</summary>
    public bool[] IsAveraged { get; }

    /// <summary>The share of each channel's rate that flows. The rest jumps.</summary>
    public double[] Shares { get; }

    /// <summary>About how often each channel has fired.</summary>
    public double[] Firings { get; }

    /// <summary>The time that the laws are given.</summary>
    public double Time { get; set; }

    public ReadOnlySpan<double> Amounts => amounts;

    /// <summary>A channel's firings in a unit of time.</summary>
    [MethodImpl(Jit.Inline)]
    public double Rate(int channel) => scales[channel] * kernel.Rate(channel, Time, amounts);

    [MethodImpl(Jit.Inline)]
    public void See(int component, double molecules) => amounts[component] = shape.Amount(component, Seen[component] = molecules);

    /// <summary>A component's count, with the parts of the channels that flow.</summary>
    [MethodImpl(Jit.Inline)]
    public double Level(int component)
    {
        double part = 0;
        foreach ((int j, double molecules) in changers[component])
        {
            part += Shares[j] > 0 ? molecules * parts[j] : 0;
        }

        return Counts[component] + part;
    }

    /// <summary>Takes up a new path's state, or what events have changed in it.</summary>
    public void Read(ReadOnlySpan<double> x, bool isNew)
    {
        if (isNew)
        {
            Array.ForEach([parts, Firings, Shares], Array.Clear);
            Array.Clear(IsAveraged);
        }

        for (int i = 0; i < x.Length; i++)
        {
            if (isNew || x[i] != shape.Amount(i, Counts[i]))
            {
                Counts[i] = shape.Count(i, x[i]);
                See(i, Level(i));
            }
        }
    }

    public void Write(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = shape.Amount(i, Counts[i]);
        }
    }

    public void Keep() => Copy(state, kept);

    public void Rewind() => Copy(kept, state);

    [MethodImpl(Jit.Hot)]
    public void Jump(int channel)
    {
        Firings[channel]++;
        foreach ((int i, double molecules) in shape.Changes[channel])
        {
            Counts[i] += molecules;
            See(i, IsAveraged[i] ? Seen[i] : Seen[i] + molecules);
        }
    }

    /// <summary>Fires a channel any real number of times. The laws do not see that yet.</summary>
    [MethodImpl(Jit.Inline)]
    public void Flow(int channel, double extent)
    {
        double whole = shape.Kinds[channel] == RateKind.Rule ? extent : Math.Round(parts[channel] + extent);
        parts[channel] += extent - whole;
        Fire(channel, whole);
    }

    /// <summary>Rounds some channels the other way, until no population is below zero. Returns one that still is, or −1.</summary>
    public int Repay()
    {
        for (int i = 0, paid = 0, last = -1; i < Counts.Length; i++)
        {
            if (!Owes(i, Counts[i]))
            {
                continue;
            }

            (last, double times) = Repayment(i, last);
            if (++paid > MostRepayments)
            {
                return i;
            }

            parts[last] -= times;
            Fire(last, times);
            i = -1;
        }

        return -1;
    }

    private static void Copy(double[][] from, double[][] to)
    {
        for (int k = 0; k < from.Length; k++)
        {
            from[k].AsSpan().CopyTo(to[k]);
        }
    }

    // Fractions of molecules add up with rounding.
    private bool Owes(int component, double count) => count < -1e-6 && shape.Components[component].Role == Role.Population;

    // Best is a channel that has fired, leaves no other species owing, and came nearest to being rounded that way.
    private (int Channel, double Times) Repayment(int component, int last)
    {
        ((bool, bool, bool, double) Merit, int Channel, double Times) best = default;
        foreach ((int j, double molecules) in changers[component])
        {
            (double times, bool isFree) = (Math.CopySign(Math.Ceiling(-Counts[component] / Math.Abs(molecules)), molecules), true);
            foreach ((int other, double change) in shape.Changes[j])
            {
                isFree &= times * change >= 0 || !Owes(other, Counts[other] + (times * change));
            }

            (bool, bool, bool, double) merit = (Firings[j] > 0, isFree, j != last, Math.Sign(times) * parts[j]);
            best = best.Times == 0 || merit.CompareTo(best.Merit) > 0 ? (merit, j, times) : best;
        }

        return (best.Channel, best.Times);
    }

    [MethodImpl(Jit.Inline)]
    private void Fire(int channel, double times)
    {
        foreach ((int i, double molecules) in shape.Changes[channel])
        {
            Counts[i] += times * molecules;
        }
    }
}
