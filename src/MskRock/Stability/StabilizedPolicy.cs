namespace MskRock.Stability;

/// <summary>The policy of the explicit stabilized schemes: stages that cover the spectral radii, and guards that check them.</summary>
internal sealed class StabilizedPolicy<T> : StepPolicy<T>
    where T : unmanaged, ILanes<T>
{
    private readonly LaneKernel<T> kernel;
    private readonly StageSelector<T> stages;
    private readonly StepJudge<T> judge;
    private readonly RadiusGuard<T> radii;
    private Dictionary<int, TrialStep<T>>? trials;
    private LaneTally<T> tally;

    public StabilizedPolicy(LaneKernel<T> kernel, Rejections rejections, double longestStep)
    {
        (this.kernel, stages) = (kernel, new(kernel.Plan, kernel.Scheme));
        judge = new(kernel, stages, rejections, longestStep);
        radii = judge.Radii;
    }

    public override T Radius => radii.TotalRadius;

    [MethodImpl(Jit.Hot)]
    public override void Reset(ReadOnlySpan<T> x, bool isWholePath)
    {
        tally = default;
        judge.Reset(x, isWholePath);
    }

    public override void Survey(double t, double h, ReadOnlySpan<T> x, int lanes) => radii.Restart(t, h, x, lanes, isRewind: false);

    public override void Save() => judge.Save();

    public override void Open(double h, int lanes) => judge.Open(h, lanes);

    public override bool CanTake(double h) => StagesFor(h) is var (outer, inner) && StageRule.Allows(outer, inner);

    public override bool RefusesStart(double h) => kernel.Scheme.FixedStages is null && radii.Choose(h, radii.OuterRadius, radii.InnerRadius, 1) != 0;

    [MethodImpl(Jit.Hot)]
    public override int TooLong(double h) => judge.TooLong(h);

    [MethodImpl(Jit.Hot)]
    public override int Prepare(in Stretch steps, ReadOnlySpan<T> x, int lanes)
    {
        lanes &= ~radii.Prepare(steps, x, lanes);
        if (lanes != 0 && lanes != LaneSet.First(T.Count))
        {
            stages.Follow(lanes);
        }

        return lanes;
    }

    [MethodImpl(Jit.Hot)]
    public override void Advance(in Stretch steps, ReadOnlySpan<T> x, ReadOnlySpan<T> dW, Span<T> states, Span<T> kicks, int lanes) =>
        kernel.Advance(kernel.Plan, steps.Time, steps.StepSize, (int)steps.Steps, x, dW, states, kicks, lanes);

    [MethodImpl(Jit.Hot)]
    public override int Judge(in Trail<T> trail, int lanes, int wary, bool surveyIsDue) => judge.Judge(trail, lanes, wary, surveyIsDue);

    [MethodImpl(Jit.Hot)]
    public override void Conclude(in Stretch steps, ReadOnlySpan<T> x, int attempted, int accepted)
    {
        tally.Count(steps.Steps, attempted, accepted, (stages.Outer, stages.Inner), (radii.OuterRadius, radii.InnerRadius));
        if (accepted != attempted)
        {
            judge.Rewind(steps.Time, steps.Steps == 1 ? steps.StepSize / 2 : steps.StepSize, x, attempted & ~accepted);
        }
    }

    public override void CountRetry(int lanes) => tally.CountRetry(lanes);

    [MethodImpl(Jit.Hot)]
    public override Tally AddWork(in Tally total, int lanes, T stepsNearEvents) =>
        tally.AddTo(total, lanes, kernel.Scheme, (radii.OuterEvaluations, radii.InnerEvaluations), radii.Disproved, stepsNearEvents);

    public override double WorkOfAStep(double h) => Work.OfStages(StagesFor(h), kernel.Scheme);

    public override ReadOnlySpan<T> Try(double t, double h, int steps, ReadOnlySpan<T> x)
    {
        ref TrialStep<T>? trial = ref CollectionsMarshal.GetValueRefOrAddDefault(trials ??= [], steps, out _);
        return (trial ??= new(kernel, steps)).Take(t, h, x, radii.Needed);
    }

    private StageCounts StagesFor(double h)
    {
        ((T slow, T fast), Scheme scheme) = (radii.Needed, kernel.Scheme);
        int outer = scheme.Rule.OuterStages(h * LaneSet.At(ref slow, 0));
        return new(outer, scheme.IsMultirate ? scheme.Rule.InnerStages(outer, h * LaneSet.At(ref fast, 0)) : 1);
    }
}
