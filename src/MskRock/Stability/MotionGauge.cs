namespace MskRock.Stability;

/// <summary>
/// The cheap test that follows a block. A step's push is its move less its noise, and a kink is the change from one push to the next.
/// An instability, a wall or a switch makes a kink far larger than the lane's usual ones, or than a mild drift explains.
/// </summary>
internal sealed class MotionGauge<T>(Workspace<T> workspace, double longestStep)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Motion below this share of a component's peak is rounding, or too small to matter.</summary>
    public const double Unnoticeable = 1e-6;

    /// <summary>Up to this τ·ρ, a kink can be told from the moves without knowing the usual ones.</summary>
    public const double MildStiffness = 0.08;

    /// <summary>A kink below this share of the moves does no harm.</summary>
    public const double HarmlessKink = 0.05;

    // Noise makes a kink of four times the recent largest once in thousands of steps, and one of ten times never.
    private const double Unusual = 4, Shocking = 10;

    // A drift of radius ρ makes kinks of up to about twice τ·ρ times the moves.
    private const double KinksPerStiffness = 3;

    // What is left of the usual kink after a step of the grid, or after a block.
    private const double Memory = 0.95;
    private readonly LaneBuffer lastPush = new(workspace.Dimension, T.Count);
    private readonly LaneBuffer usualKinks = new(workspace.Groups, T.Count);
    private readonly LaneBuffer kinks = new(workspace.Groups, T.Count), peaks = new(workspace.Groups, T.Count);
    private NoiseLevel<T> noise;
    private T lastStep;

    /// <summary>The lanes that the last steps measured took to a state that is not finite.</summary>
    public int Ruined { get; private set; }

    /// <summary>The lanes whose drift changed so much that stiff modes are far from their equilibrium.</summary>
    public int Shocked { get; private set; }

    /// <summary>The lanes whose kinks are growing.</summary>
    public int Building { get; private set; }

    /// <summary>The lanes in which a component passed its peak.</summary>
    public int Growing { get; private set; }

    /// <summary>Each group's largest kink of late.</summary>
    public ReadOnlySpan<T> UsualKinks => usualKinks.As<T>();

    /// <summary>Forgets all but the peaks, as if the last step had been one of Euler's with this force.</summary>
    [MethodImpl(Jit.Hot)]
    public void Restart(ReadOnlySpan<T> force, double h, int lanes)
    {
        T mask = T.Mask(lanes), others = T.Mask(~lanes), step = T.Of(h);
        Span<T> push = lastPush.As<T>();
        for (int i = 0; i < push.Length; i++)
        {
            push[i] = T.Select(mask, step * force[i], push[i]);
        }

        foreach (ref T usual in usualKinks.As<T>())
        {
            usual &= others;
        }

        noise.Restart(lanes);
        lastStep = T.Select(mask, step, lastStep);
    }

    /// <summary>Returns the lanes whose steps are suspect. It sets the workspace's weights.</summary>
    [MethodImpl(Jit.Hot)]
    public int Measure(in Trail<T> trail, T stiffness)
    {
        Span<T> weights = workspace.Weights, oldPeaks = workspace.Peaks, usualKink = usualKinks.As<T>();
        T ratio = T.Of(trail.Steps.StepSize) / lastStep, finite = default, growing = default;
        (T kink, T usual, T move, T newKink, T newUsual) = (default, default, default, default, default);
        for (int group = 0; group < weights.Length; group++)
        {
            T largestMove = weights.Length < trail.Start.Length ? ScanAll(trail, ratio, ref finite) : Scan(trail, group, ratio, ref finite);
            T largestKink = kinks.As<T>()[group], peak = peaks.As<T>()[group];
            T weight = weights[group] = Workspace<T>.WeightOf(peak);
            growing |= peak > oldPeaks[group];
            newKink += Square(largestKink * weight);
            newUsual += Square(usualKink[group] * weight);

            // Against the peak that they made, even ruinous steps look modest.
            weight = T.Select(oldPeaks[group] > T.Of(1 / double.MaxValue), T.Of(1) / oldPeaks[group], weight);
            kink += Square(largestKink * weight);
            usual += Square(usualKink[group] * weight);
            move += Square(largestMove * weight);
        }

        (Ruined, Growing) = (~T.Where(finite <= default(T)), T.Where(growing));
        T floor = T.Of(Unnoticeable * Unnoticeable), louder = Square(noise.Excess(trail.Increments));
        Shocked = T.Where(newKink > T.Max(newUsual * louder * T.Of(Shocking * Shocking), floor));
        Building = T.Where(newKink > newUsual);
        T explained = T.Max(T.Of(HarmlessKink), T.Min(stiffness, T.Of(MildStiffness)) * T.Of(KinksPerStiffness));
        T allowed = T.Max(T.Max(usual * louder * T.Of(Unusual * Unusual), move * Square(explained)), floor);
        return ~T.Where((kink <= allowed) & (kink <= T.Of(double.MaxValue)));
    }

    /// <summary>Takes the steps last measured for usual.</summary>
    [MethodImpl(Jit.Hot)]
    public void Accept(in Trail<T> trail, int lanes)
    {
        // Short steps forget little, or the long one after them would look like a shock.
        double share = Math.Min(1, (trail.Steps.EndTime - trail.Steps.Time) / longestStep);
        T mask = T.Mask(lanes), memory = T.Of(1 - ((1 - Memory) * share));
        Span<T> usual = usualKinks.As<T>(), oldPeaks = workspace.Peaks, push = lastPush.As<T>();
        for (int group = 0; group < usual.Length; group++)
        {
            usual[group] = T.Select(mask, T.Max(usual[group] * memory, kinks.As<T>()[group]), usual[group]);
            oldPeaks[group] = T.Max(oldPeaks[group], peaks.As<T>()[group] & mask);
        }

        noise.Accept(trail.Steps.StepSize, mask, memory);
        workspace.Passes.Apply<Remember>(workspace.All, new(push, trail.BeforeEnd, trail.End, trail.LastKick), new(mask, trail.KickMask));
        lastStep = T.Select(mask, T.Of(trail.Steps.StepSize), lastStep);
    }

    [MethodImpl(Jit.Inline)]
    private static T Square(T value) => value * value;

    // A resolved push grows with the step, and a stiff one does not.
    [MethodImpl(Jit.Inline)]
    private static V FirstKink<V>(V push, V last, V ratio)
        where V : unmanaged, ILanes<V> => V.Min(V.Abs(push - last), V.Abs(push - (last * ratio)));

    // Finds a component's largest kink and its new peak, and returns its largest move. A state that is not finite makes NaN of the check.
    [MethodImpl(Jit.Inline)]
    private T Scan(in Trail<T> trail, int i, T ratio, ref T check)
    {
        ReadOnlySpan<T> start = trail.Start, states = trail.States, kicks = trail.Kicks;
        T x = states[i], move = x - start[i], push = move - (kicks.IsEmpty ? default : kicks[i]);
        (T kink, T largestMove, T peak) = (FirstKink(push, lastPush.As<T>()[i], ratio), T.Abs(move), T.MaxAbs(workspace.Peaks[i], x));
        for (int at = i + start.Length; (uint)at < (uint)states.Length; at += start.Length)
        {
            (move, x) = (states[at] - x, states[at]);
            T next = kicks.IsEmpty ? move : move - kicks[at];
            (kink, push) = (T.MaxAbs(kink, next - push), next);
            (largestMove, peak) = (T.MaxAbs(largestMove, move), T.MaxAbs(peak, x));
        }

        (kinks.As<T>()[i], peaks.As<T>()[i], check) = (kink, peak, check + (x - x));
        return largestMove;
    }

    // The same for a large system, which is one group and takes one step at a time.
    private T ScanAll(in Trail<T> trail, T ratio, ref T check)
    {
        Totals<T> all = workspace.Passes.Run<Kinks>(workspace.All, new(trail.Start, trail.End, lastPush.As<T>(), trail.Kicks), new(ratio, trail.KickMask));
        (kinks.As<T>()[0], peaks.As<T>()[0], check) = (all.Largest1, T.Max(workspace.Peaks[0], all.Largest3), all.Sum1);
        return all.Largest2;
    }

    private readonly struct Kinks : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V from, ref V to, ref V lastPush, ref V kick, ref V e, V weight, in Numbers<V> numbers, ref Totals<V> totals)
            where V : unmanaged, ILanes<V>
        {
            totals.Largest1 = V.Max(totals.Largest1, FirstKink(to - from - (kick & numbers.Second), lastPush, numbers.First));
            (totals.Largest2, totals.Largest3) = (V.MaxAbs(totals.Largest2, to - from), V.MaxAbs(totals.Largest3, to));
            totals.Sum1 += to - to;
        }
    }

    private readonly struct Remember : IPass
    {
        [MethodImpl(Jit.Inline)]
        public static void At<V>(ref V push, ref V from, ref V to, ref V kick, ref V e, V weight, in Numbers<V> masks, ref Totals<V> totals)
            where V : unmanaged, ILanes<V> => push = V.Select(masks.First, to - from - (kick & masks.Second), push);
    }
}
