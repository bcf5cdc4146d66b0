namespace MskRock.Stepping;

/// <summary>A linearly implicit step of a caller's state. No peaks are known, so each component is measured by the largest.</summary>
internal sealed class LoneImplicitStep<T> : ICheckedStep<T>
    where T : unmanaged, ILanes<T>
{
    private readonly StepSpace<T> space;
    private readonly ImplicitStep<T> step;

    public LoneImplicitStep(StepSpace<T> space)
    {
        (this.space, Rejections) = (space, new(space.Kernel.Scheme, T.Count));
        step = new(space.Kernel, Rejections);
    }

    public Rejections Rejections { get; }

    public Span<T> Result => space.End;

    [MethodImpl(Jit.Hot)]
    public int Take(double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, int lanes, bool keepsStages = false)
    {
        step.Peaks.Fill(LaneSet.Largest(x));
        step.MoveTo(t, x, lanes);
        int failed = step.Take(t, h, x, dW, space.End, space.Kick, lanes);
        return failed == lanes ? failed : failed | step.Undefined(t + h, space.End, dW, lanes & ~failed);
    }
}
