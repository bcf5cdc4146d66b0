namespace MskRock.Stability;

/// <summary>
/// The runtime's half of a scheme, whose other half is its kernel. The walk along the grid and the ladder know a scheme only by this.
/// Sets of lanes are bit masks, and no lane's treatment may depend on another's.
/// </summary>
internal abstract class StepPolicy<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The rate of the fastest mode at the present state.</summary>
    public abstract T Radius { get; }

    public static StepPolicy<T> For(LaneKernel<T> kernel, Rejections rejections, double longestStep) =>
        kernel.Scheme.Jacobian is null ? new StabilizedPolicy<T>(kernel, rejections, longestStep) : new ImplicitPolicy<T>(kernel, rejections, longestStep);

    /// <summary>Forgets the last batch, but for what was <see cref="Save"/>d. The new paths are whole, or else a caller's intervals.</summary>
    public abstract void Reset(ReadOnlySpan<T> x, bool isWholePath);

    /// <summary>Looks at a state that no step has led to.</summary>
    public abstract void Survey(double t, double h, ReadOnlySpan<T> x, int lanes);

    /// <summary>Remembers the survey of a start that all paths share.</summary>
    public abstract void Save();

    /// <summary>Treats the surveyed state as a cold start.</summary>
    public abstract void Open(double h, int lanes);

    /// <summary>Whether any effort would make a step this long stable on the first lane.</summary>
    public abstract bool CanTake(double h);

    /// <summary>Whether a run must be refused, since no such step can leave its start. The cause is then recorded.</summary>
    public abstract bool RefusesStart(double h);

    /// <summary>The lanes that are not yet ready for a step this long.</summary>
    public abstract int TooLong(double h);

    /// <summary>Sets up the kernel for some steps, and returns the lanes that can take them.</summary>
    public abstract int Prepare(in Stretch steps, ReadOnlySpan<T> x, int lanes);

    /// <summary>Takes those steps, as <see cref="IKernel.Advance"/> describes.</summary>
    public abstract void Advance(in Stretch steps, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> states, Span<T> kicks, int lanes);

    /// <summary>Returns the lanes to redo. The <paramref name="wary"/> ones have had trouble lately.</summary>
    public abstract int Judge(in Trail<T> trail, int lanes, int wary, bool surveyIsDue);

    /// <summary>Counts the work of the steps last judged, and returns the lanes that did not keep them to <paramref name="x"/>.</summary>
    public abstract void Conclude(in Stretch steps, ReadOnlySpan<T> x, int attempted, int accepted);

    public abstract void CountRetry(int lanes);

    /// <summary>A total with the work on some lanes added.</summary>
    public abstract Tally AddWork(in Tally total, int lanes, T stepsNearEvents);

    /// <summary>The least work of a step this long from the present state of the first lane.</summary>
    public abstract double WorkOfAStep(double h);

    /// <summary>
    /// Takes noise-free steps beside the first lane's path. Returns the state after each, or nothing if they cannot be taken.
    /// Several steps must follow a single one from the same state.
    /// </summary>
    public abstract ReadOnlySpan<T> Try(double t, double h, int steps, ReadOnlySpan<T> x);

    /// <summary>Says that the next steps are the pair last tried. A scheme without memory need not take them again.</summary>
    public virtual void AdoptTrial()
    {
    }
}
