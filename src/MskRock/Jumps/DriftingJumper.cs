namespace MskRock.Jumps;

/// <summary>
/// Jumps whose rates change in between, through the time or a rate rule. Each channel is a Poisson process of its own, read at its
/// integrated rate (Anderson, 2007), so a path and its twin on other steps stay close. Heun's method integrates the rates and the rules.
/// </summary>
internal sealed class DriftingJumper : Jumper
{
    // A trigger's change is located to this power of two of a step.
    private const int Halvings = 40;
    private readonly IJumpKernel kernel;
    private readonly JumpShape shape;
    private readonly Scheme scheme;
    private readonly int[] ruled, drifting;
    private readonly ulong[] positions;

    // By channel: the integral of its rate that is left until it jumps, and that rate now and at the end of the step.
    private readonly double[] left, rates, laterRates;

    // By component.
    private readonly double[] counts, start, drift, laterDrift;

    // The times of that start and that later drift. Rules that ignore jumps keep them through one, and so are the same on every path.
    private (double Start, double End) span;

    public DriftingJumper(IJumpKernel kernel, Run run)
        : base(kernel, run, 1)
    {
        (this.kernel, shape, scheme) = (kernel, run.Shape.Jumps!, run.Scheme);
        (int channels, int dimension) = (shape.Kinds.Length, run.Shape.Dimension);
        ruled = [.. Enumerable.Range(0, dimension).Where(i => shape.Components[i].Role == Role.Ruled)];
        drifting = [.. Enumerable.Range(0, channels).Where(j => shape.Kinds[j] == RateKind.Drifting)];
        (positions, left, rates, laterRates) = (new ulong[channels], new double[channels], new double[channels], new double[channels]);
        (counts, start, drift, laterDrift) = (new double[dimension], new double[dimension], new double[dimension], new double[dimension]);
    }

    public override void Restart(int lane, bool isNew)
    {
        (JumpPath path, span) = (Paths[0], (double.NaN, double.NaN));
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = shape.Count(i, path.State[i]);
        }

        for (int j = 0; j < rates.Length; j++)
        {
            rates[j] = laterRates[j] = kernel.Rate(j, path.Seen(path.Now), path.State);
            if (isNew)
            {
                positions[j] = JumpDraws.Start(path.Position, j);
                Draw(j);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(int lanes)
    {
        JumpPath path = Paths[0];
        for (int done = 0; done < MostJumpsAtOnce && path.Now < path.Until && Step(path); done++)
        {
        }
    }

    // Goes to the next jump, or else as far as it may. Returns false if the path failed, or a trigger changed.
    [MethodImpl(Jit.Hot)]
    private bool Step(JumpPath path)
    {
        double h = path.Until - path.Now;
        if (!Rates(path, path.Now, rates) || !((shape.RulesIgnoreJumps && span.End == path.Until && IsMild()) || BeginSpan(path)))
        {
            return false;
        }

        Move(path, path.Until);
        if (!Rates(path, path.Until, laterRates))
        {
            return false;
        }

        (double length, int channel) = (h, -1);
        for (int j = 0; j < rates.Length; j++)
        {
            if (Integral(rates[j], laterRates[j], h, length) > left[j])
            {
                double root = Math.Sqrt(Math.Max(0, (rates[j] * rates[j]) + (2 * (laterRates[j] - rates[j]) / h * left[j])));
                (length, channel) = (left[j] > 0 ? Math.Min(length, 2 * left[j] / (rates[j] + root)) : 0, j);
            }
        }

        bool isTriggered = Reaches(path, h, length);
        (length, channel) = isTriggered ? (Locate(path, h, length), -1) : (length, channel);
        for (int j = 0; j < rates.Length; j++)
        {
            left[j] = Math.Max(0, left[j] - Integral(rates[j], laterRates[j], h, length));
        }

        path.Now = TimeAfter(path, h, length);
        if (channel >= 0)
        {
            Jump(path, channel);
        }

        return !isTriggered && !(shape.JumpsTrigger && path.IsTriggered(path.Now));
    }

    // Of a value that goes from one number to another in the time h, over the first part of that.
    [MethodImpl(Jit.Inline)]
    private static double Integral(double first, double last, double h, double length) => length * (first + ((last - first) * (0.5 * length / h)));

    private static double TimeAfter(JumpPath path, double h, double length) => length == h ? path.Until : Math.Min(path.Now + length, path.Until);

    // Returns false if the path failed, as the next two do.
    [MethodImpl(Jit.Hot)]
    private bool Rates(JumpPath path, double t, double[] all)
    {
        (double seen, double total) = (path.Seen(t), 0);
        path.Evaluations++;
        foreach (int j in drifting)
        {
            all[j] = kernel.Rate(j, seen, path.State);
        }

        foreach (double rate in all)
        {
            total += rate;
        }

        if (!(total <= double.MaxValue))
        {
            path.FailByRate(seen, path.State);
        }

        return path.Failure is null;
    }

    [MethodImpl(Jit.Hot)]
    private bool Rules(JumpPath path, double t, double[] dx)
    {
        Array.Clear(dx);
        kernel.EvaluateSlow(path.Seen(t), path.State, dx);
        foreach (int i in ruled)
        {
            if (!double.IsFinite(path.State[i] + dx[i]))
            {
                path.Fail(i, $"the rate rule of {scheme.NameOf(i)} gave {dx[i]} at {path.State[i]:G6}. Check the rule, or use shorter steps.");
            }
        }

        return path.Failure is null;
    }

    // Takes the rules' drift now, and at the end of an Euler step.
    [MethodImpl(Jit.Hot)]
    private bool BeginSpan(JumpPath path)
    {
        span = (path.Now, path.Until);
        if (!Rules(path, path.Now, drift))
        {
            return false;
        }

        foreach (int i in ruled)
        {
            path.State[i] = (start[i] = path.State[i]) + ((path.Until - path.Now) * drift[i]);
        }

        return Rules(path, path.Until, laterDrift);
    }

    // A span that is too long for a stiff rule must not be followed, since its rates may be beyond all bounds.
    private bool IsMild()
    {
        (double h, bool isMild) = (span.End - span.Start, true);
        foreach (int i in ruled)
        {
            isMild &= h * Math.Abs(laterDrift[i] - drift[i]) <= Math.Max(Math.Abs(start[i]), h * Math.Abs(drift[i]));
        }

        return isMild;
    }

    [MethodImpl(Jit.Inline)]
    private void Move(JumpPath path, double t)
    {
        foreach (int i in ruled)
        {
            path.State[i] = start[i] + Integral(drift[i], laterDrift[i], span.End - span.Start, t - span.Start);
        }
    }

    // Moves the rules' components part of the way, and says whether a trigger has changed there.
    private bool Reaches(JumpPath path, double h, double length)
    {
        Move(path, TimeAfter(path, h, length));
        return path.IsTriggered(TimeAfter(path, h, length));
    }

    private double Locate(JumpPath path, double h, double after)
    {
        double before = 0;
        for (int k = 0; k < Halvings; k++)
        {
            double middle = 0.5 * (before + after);
            (before, after) = Reaches(path, h, middle) ? (before, middle) : (middle, after);
        }

        Reaches(path, h, after);
        return after;
    }

    private void Jump(JumpPath path, int channel)
    {
        path.Jumps++;
        Draw(channel);
        foreach ((int i, double molecules) in shape.Changes[channel])
        {
            path.State[i] = shape.Amount(i, counts[i] += molecules);
        }

        foreach ((int i, _) in shape.Changes[channel])
        {
            foreach (int j in shape.Readers[i])
            {
                rates[j] = laterRates[j] = shape.Kinds[j] == RateKind.Drifting ? 0 : kernel.Rate(j, path.Seen(path.Now), path.State);
            }
        }
    }

    private void Draw(int channel) => left[channel] = JumpDraws.Wait(positions[channel] += JumpDraws.Stride) / shape.SystemSize;
}
