namespace MskRock.Stability;

/// <summary>
/// Sends a path on fixed steps to a <see cref="GrowthTrial{T}"/> each time that a component has grown tenfold by rough steps.
/// Its sizes are the last that were tried, or reached smoothly.
/// </summary>
internal sealed class GrowthWatch<T>(LaneKernel<T> kernel, Workspace<T> workspace)
    where T : unmanaged, ILanes<T>
{
    private readonly GrowthTrial<T> trial = new(kernel, workspace);
    private readonly TriedSize<T>[] sizes = new TriedSize<T>[workspace.Groups];
    private double since = double.PositiveInfinity;
    private bool isWholePath;

    /// <summary>Begins at the present peaks. A caller's intervals may each be short, so between them the sizes only fade.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset(bool isWholePath)
    {
        (this.isWholePath, since) = (isWholePath, isWholePath ? double.PositiveInfinity : since);
        for (int group = 0; group < sizes.Length; group++)
        {
            sizes[group].See(workspace.Peaks[group]);
            sizes[group].Size = isWholePath ? workspace.Peaks[group] : sizes[group].Size;
        }

        if (!isWholePath)
        {
            trial.MakeMemory();
        }
    }

    /// <summary>Returns the lanes whose steps are to blame. The trail must end a step of the grid, since the steps within a ramp prove nothing.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(in Trail<T> trail, ReadOnlySpan<T> kinks, int lanes)
    {
        ReadOnlySpan<T> peaks = workspace.Peaks;
        T outgrown = default, mask = T.Mask(lanes);
        since = Math.Min(since, trail.Steps.Time);
        for (int group = 0; group < sizes.Length; group++)
        {
            (T size, T peak) = (sizes[group].Size, peaks[group]);
            if (isWholePath)
            {
                // Trials are to be rare in a path. So smooth growth needs none, and what starts at zero has room for small first steps.
                size = T.Select(size > default(T), size, peak * T.Of(TriedSize<T>.Outgrowth));
                size = T.Max(size, peak & (kinks[group] <= peak * T.Of(MotionGauge<T>.HarmlessKink)));
            }

            sizes[group].Size = T.Select(mask, size, sizes[group].Size);
            outgrown |= sizes[group].IsOutgrownBy(peak);
        }

        return (lanes & T.Where(outgrown)) is not 0 and int tried ? Try(trail.LastStep(), tried, lanes) : 0;
    }

    private int Try(in Trail<T> step, int tried, int lanes)
    {
        for (int group = 0; group < sizes.Length; group++)
        {
            workspace.Weights[group] = Workspace<T>.WeightOf(T.Max(sizes[group].Size, workspace.Peaks[group]));
        }

        int amplified = trial.Amplifies(step.Steps, step.Start, step.End, tried, lanes, since);
        for (int group = 0; group < sizes.Length; group++)
        {
            sizes[group].Raise(workspace.Peaks[group] & T.Mask(tried & ~amplified));
        }

        return amplified;
    }
}
