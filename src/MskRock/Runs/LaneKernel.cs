namespace MskRock.Runs;

/// <summary>
/// The one way in which the drivers call generated code. Lanes that take no part compute on a copy of the lowest that does,
/// so the user's code sees no state that no path has, and no time beyond a breakpoint.
/// </summary>
internal sealed class LaneKernel<T>(IKernel kernel, Scheme scheme, StepPlan plan)
    where T : unmanaged, ILanes<T>
{
    private readonly IEventKernel? events = kernel as IEventKernel;
    private readonly bool clearsSlowOutput = kernel.ClearsSlowOutput;
    private LaneBuffer stateCopy, noiseCopy, fastDrift;
    private StratonovichDrift? stratonovich;

    public Scheme Scheme => scheme;

    public StepPlan Plan => plan;

    /// <summary>The time that a term is given in place of <paramref name="t"/>.</summary>
    public double Clamped(double t) => plan.Clamped(t);

    /// <summary>A user's bound that gives NaN in place of an exception wherever a term would.</summary>
    public RadiusBound? Forgiving(RadiusBound? bound) => bound is null || kernel is not ICallingKernel { Calls: var calls } ? bound : (t, x) =>
    {
        try
        {
            return bound(t, x);
        }
        catch (Exception exception) when (calls.Forgives(exception))
        {
            return double.NaN;
        }
    };

    /// <summary>The other lanes of <paramref name="stages"/> must have the lowest lane's counts.</summary>
    [MethodImpl(Jit.Inline)]
    public void Advance(
        StepPlan stages, double t, double h, int steps, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> states, Span<T> kicks, int lanes) =>
        kernel.Advance(stages, t, h, steps, Padded(x, lanes, ref stateCopy), Padded(dW, lanes, ref noiseCopy), Flat(states), Flat(kicks));

    [MethodImpl(Jit.Inline)]
    public void Fast(double t, ReadOnlySpan<T> x, Span<T> dx, int lanes) =>
        kernel.EvaluateFast(Clamped(t), Padded(x, lanes, ref stateCopy), Flat(dx));

    /// <summary>Sets all of <paramref name="dx"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void Slow(double t, ReadOnlySpan<T> x, Span<T> dx, int lanes)
    {
        (clearsSlowOutput ? [] : dx).Clear();
        kernel.EvaluateSlow(Clamped(t), Padded(x, lanes, ref stateCopy), Flat(dx));
    }

    /// <summary>Sets <paramref name="dx"/> to the whole drift.</summary>
    [MethodImpl(Jit.Hot)]
    public void Drift(double t, ReadOnlySpan<T> x, Span<T> dx, int lanes)
    {
        ReadOnlySpan<double> state = Padded(x, lanes, ref stateCopy);
        (clearsSlowOutput ? [] : dx).Clear();
        kernel.EvaluateSlow(Clamped(t), state, Flat(dx));
        if (scheme.Shape.Fast is not null)
        {
            Span<T> fast = (fastDrift = fastDrift.Items > 0 ? fastDrift : new(dx.Length, T.Count)).As<T>();
            fast.Clear();
            kernel.EvaluateFast(Clamped(t), state, Flat(fast));
            foreach (int i in scheme.FastSet.Indices)
            {
                dx[i] += fast[i];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Jacobian(double t, ReadOnlySpan<T> x, Span<T> entries, int lanes) =>
        kernel.EvaluateJacobian(Clamped(t), Padded(x, lanes, ref stateCopy), Flat(entries));

    /// <summary>The drift that Stratonovich noise adds during a step.</summary>
    public ReadOnlySpan<T> NoiseDrift(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, int lanes)
    {
        IKernel code = kernel;
        return (stratonovich ??= new(scheme.Shape, T.Count)).Compute<IKernel, T>(
            ref code, Clamped(t), h, Padded(x, lanes, ref stateCopy), Padded(dW, lanes, ref noiseCopy));
    }

    public void Diffusion(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> dx, int lanes) =>
        kernel.EvaluateDiffusion(Clamped(t), Padded(x, lanes, ref stateCopy), Padded(dW, lanes, ref noiseCopy), Flat(dx));

    /// <summary>Events also look at the breakpoints themselves, so their times are not clamped.</summary>
    [MethodImpl(Jit.Inline)]
    public void Conditions(double t, ReadOnlySpan<T> x, Span<T> levels, int lanes) =>
        events!.EvaluateConditions(t, Padded(x, lanes, ref stateCopy), Flat(levels));

    public void EventNumbers(int index, double t, ReadOnlySpan<T> x, Span<T> numbers, int lanes) =>
        events!.EvaluateEvent(index, t, Padded(x, lanes, ref stateCopy), Flat(numbers));

    public void Handle(int index, double t, ReadOnlySpan<T> x, ReadOnlySpan<T> numbers, Span<T> result, int lanes)
    {
        Padded(x, lanes, ref stateCopy).CopyTo(Flat(result));
        events!.Handle(index, t, Flat(result), MemoryMarshal.Cast<T, double>(numbers));
    }

    [MethodImpl(Jit.Inline)]
    private static Span<double> Flat(Span<T> values) => MemoryMarshal.Cast<T, double>(values);

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<double> Padded(ReadOnlySpan<T> values, int lanes, ref LaneBuffer copy) =>
        MemoryMarshal.Cast<T, double>(T.Count == 1 || lanes == LaneSet.First(T.Count) ? values : Copy(values, lanes, ref copy));

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<T> Copy(ReadOnlySpan<T> values, int lanes, ref LaneBuffer copy)
    {
        copy = copy.Items > 0 ? copy : new(Math.Max(scheme.Shape.Dimension, scheme.BlockSteps * scheme.Shape.NoiseDimension), T.Count);
        Span<T> padded = copy.As<T>()[..values.Length];
        ReadOnlySpan<double> leader = values.IsEmpty ? [] : MemoryMarshal.Cast<T, double>(values)[LaneSet.Lowest(lanes)..];
        T mask = T.Mask(lanes);
        for (int i = 0; i < padded.Length; i++)
        {
            padded[i] = T.Select(mask, values[i], T.Of(leader[i * T.Count]));
        }

        return padded;
    }
}
