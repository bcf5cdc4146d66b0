namespace MskRock.Stability;

/// <summary>The policy of the linearly implicit scheme. Any step is stable for a linear problem, so each step only has to settle.</summary>
internal sealed class ImplicitPolicy<T>(LaneKernel<T> kernel, Rejections rejections, double longestStep) : StepPolicy<T>
    where T : unmanaged, ILanes<T>
{
    // No step settles across a true discontinuity, so that test gives way at this depth.
    private const int MostHalvingsToSettle = 20;
    private readonly ImplicitStep<T> step = new(kernel, rejections);
    private readonly ProblemShape shape = kernel.Scheme.Shape;
    private readonly LaneBuffer peaks = new(kernel.Scheme.Shape.Dimension, T.Count);
    private T[] trial = [], noNoise = [];
    private bool adoptsPair;
    private LaneTally<T> tally;
    private Ramp<T> ramp;
    private T radius, savedRadius;
    private int failed;

    public override T Radius => radius;

    [MethodImpl(Jit.Hot)]
    public override void Reset(ReadOnlySpan<T> x, bool isWholePath)
    {
        (tally, radius) = (default, savedRadius);
        for (int i = 0; i < x.Length; i++)
        {
            peaks.As<T>()[i] = T.Abs(x[i]);
        }
    }

    public override void Survey(double t, double h, ReadOnlySpan<T> x, int lanes)
    {
        step.MoveTo(t, x, lanes);
        radius = T.Select(T.Mask(lanes), step.Matrix.Radius(), radius);
    }

    public override void Save() => savedRadius = radius;

    // Far from the fast equilibrium, the Jacobian at the start of a long step says little about the rest of it.
    public override void Open(double h, int lanes) => ramp.Open(radius, lanes);

    public override bool CanTake(double h) => true;

    public override bool RefusesStart(double h) => false;

    [MethodImpl(Jit.Hot)]
    public override int TooLong(double h) => ramp.TooLong(h);

    public override int Prepare(in Stretch steps, ReadOnlySpan<T> x, int lanes) => lanes;

    [MethodImpl(Jit.Hot)]
    public override void Advance(in Stretch steps, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> states, Span<T> kicks, int lanes)
    {
        (bool isKnown, adoptsPair) = (adoptsPair && steps.Steps == 2, false);
        if (!isKnown)
        {
            failed = Take(steps.Time, steps.StepSize, x, dW, states, kicks, lanes, isThere: false);
            return;
        }

        failed = 0;
        trial.AsSpan(x.Length, states.Length).CopyTo(states);
        kicks.Clear();
        for (int i = 0; i < x.Length; i++)
        {
            step.Peaks[i] = T.MaxAbs(T.MaxAbs(peaks.As<T>()[i], states[i]), states[x.Length + i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override int Judge(in Trail<T> trail, int lanes, int wary, bool surveyIsDue)
    {
        int rejected = failed & ~(trail.Halvings < MostHalvingsToSettle ? 0 : step.OnlyUnsettled);
        rejected |= rejected == lanes ? 0 : step.Undefined(trail.Steps.EndTime, trail.End, trail.Increments[^shape.NoiseDimension..], lanes & ~rejected);
        ramp.Grow(trail.Steps.Steps * trail.Steps.StepSize, building: 0, lanes & ~rejected);

        // Short steps give fast components their spread, and a Jacobian at such a state misleads a long step. One between them calms it.
        bool isNoisy = MemoryMarshal.Cast<T, long>(trail.Increments).ContainsAnyExcept(0);
        ramp.Limit(2 * Math.Sqrt(trail.Steps.StepSize * longestStep), isNoisy ? lanes & ~rejected : 0);
        return rejected;
    }

    [MethodImpl(Jit.Hot)]
    public override void Conclude(in Stretch steps, ReadOnlySpan<T> x, int attempted, int accepted)
    {
        T mask = T.Mask(accepted);
        Span<T> kept = peaks.As<T>(), reached = step.Peaks;
        for (int i = 0; i < kept.Length; i++)
        {
            kept[i] = T.Select(mask, reached[i], kept[i]);
        }

        radius = T.Select(mask, step.Matrix.Radius(), radius);
        tally.Count(steps.Steps, attempted, accepted, (T.Of(kernel.Scheme.DriftsOfAnImplicitStep), default), (radius, default));
    }

    public override void CountRetry(int lanes) => tally.CountRetry(lanes);

    [MethodImpl(Jit.Hot)]
    public override Tally AddWork(in Tally total, int lanes, T stepsNearEvents) =>
        tally.AddTo(total, lanes, kernel.Scheme, default, 0, stepsNearEvents);

    public override double WorkOfAStep(double h) => Work.OfAMildStep(kernel.Scheme, withNoise: false);

    /// <summary>Takes one step, or two from the same state as that one. The results of each kind stay until the next of that kind.</summary>
    public override ReadOnlySpan<T> Try(double t, double h, int steps, ReadOnlySpan<T> x)
    {
        (trial, noNoise) = trial.Length > 0 ? (trial, noNoise) : (new T[3 * x.Length], new T[2 * shape.NoiseDimension]);
        Span<T> states = steps == 1 ? trial.AsSpan(0, x.Length) : trial.AsSpan(x.Length);
        return Take(t, h, x, noNoise, states, [], 1, isThere: steps > 1) == 0 ? states : [];
    }

    public override void AdoptTrial() => adoptsPair = true;

    // Returns the lanes on which a step failed. Their later states mean nothing.
    [MethodImpl(Jit.Hot)]
    private int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> states, Span<T> kicks, int lanes, bool isThere)
    {
        (int size, int noises, int going) = (x.Length, shape.NoiseDimension, lanes);
        peaks.As<T>().CopyTo(step.Peaks);
        for (int k = 0; k * size < states.Length && going != 0; k++)
        {
            Span<T> end = states.Slice(k * size, size);
            if (k > 0 || !isThere)
            {
                step.MoveTo(t + (k * h), x, going);
            }

            going &= ~step.Take(t + (k * h), h, x, dW.Slice(k * noises, noises), end, kicks.IsEmpty ? [] : kicks.Slice(k * size, size), going);
            x = end;
        }

        return lanes & ~going;
    }
}
