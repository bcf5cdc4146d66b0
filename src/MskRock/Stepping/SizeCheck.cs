namespace MskRock.Stepping;

/// <summary>
/// Sends a caller's step to a <see cref="GrowthTrial{T}"/> if it ends far beyond the sizes that were tried. All widths share those, since
/// lanes leave what they doubt to a single step.
/// </summary>
internal sealed class SizeCheck<T>(StepSpace<T> space, Audit audit)
    where T : unmanaged, ILanes<T>
{
    private readonly TriedSize<OneLane>[] sizes = audit.TriedSizes;

    /// <summary>The lanes that need a trial. The first lane stands for all in what is seen.</summary>
    [MethodImpl(Jit.Hot)]
    public int Outgrown(double t, ReadOnlySpan<T> x, ReadOnlySpan<T> end)
    {
        T beyond = default;
        audit.Since = t < audit.Since ? t : audit.Since;
        for (int group = 0; group < sizes.Length; group++)
        {
            ref TriedSize<OneLane> tried = ref sizes[group];
            T seen = SizeOf(group, end);
            if (Value(tried.Size) == 0)
            {
                // On a mesh a trial is dear, so one that starts cold has room for small first steps.
                T start = SizeOf(group, x);
                tried.Raise(First(sizes.Length == 1 ? T.Select(start > default(T), start, seen * T.Of(TriedSize<T>.Outgrowth)) : start));
            }

            beyond |= seen > T.Of(Value(tried.Size) * TriedSize<T>.Outgrowth);
            tried.See(First(seen));
        }

        return T.Where(beyond);
    }

    /// <summary>Tries the <paramref name="sound"/> lanes that need it, of a step that ends in the space. Returns those that it amplifies.</summary>
    public int Amplified(GrowthTrial<T> trial, in Stretch step, ReadOnlySpan<T> x, int sound, int lanes)
    {
        int tried = sound & Outgrown(step.Time, x, space.End);
        if (tried == 0)
        {
            return 0;
        }

        // A component may be passing through zero, so it counts as at least the size that was tried.
        Span<T> weights = space.Workspace.Weights;
        for (int group = 0; group < sizes.Length; group++)
        {
            weights[group] = T.Min(weights[group], T.Of(1 / Value(sizes[group].Size)));
        }

        int amplified = trial.Amplifies(step, x, space.End, tried, lanes, audit.Since);
        if (amplified != 0)
        {
            audit.Alert();
        }

        // After a finding, one state that passes by chance must not vouch for many that would not.
        for (int group = 0; group < sizes.Length && !audit.IsWary; group++)
        {
            T size = SizeOf(group, space.End);
            foreach (int lane in LaneSet.Each(tried))
            {
                sizes[group].Raise(OneLane.Of(LaneSet.At(ref size, lane)));
            }
        }

        return amplified;
    }

    [MethodImpl(Jit.Inline)]
    private static double Value(OneLane value) => Unsafe.BitCast<OneLane, double>(value);

    [MethodImpl(Jit.Inline)]
    private static OneLane First(T values) => OneLane.Of(LaneSet.At(ref values, 0) is < double.MaxValue and double value ? value : 0);

    [MethodImpl(Jit.Inline)]
    private T SizeOf(int group, ReadOnlySpan<T> x) => sizes.Length == 1 ? LaneSet.Largest(x) : T.Abs(x[group]);
}
