namespace MskRock.Runs;

/// <summary>The work done on some paths. <see cref="Statistics"/> is its public face.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly record struct Tally(
    long Steps,
    long RetriedSteps,
    long FastEvaluations,
    long SlowEvaluations,
    long PathsWithLowBound,
    Series Stages,
    Series InnerStages,
    Series SlowRadius,
    Series FastRadius)
{
    /// <summary>The retries of the path with the fewest. Those are the problem's own; any more depend on the noise.</summary>
    public long FewestRetries { get; init; } = RetriedSteps;

    /// <summary>The steps that were taken one by one, and mostly by one lane alone, since an event was near.</summary>
    public long StepsNearEvents { get; init; }

    /// <summary>The width of the widest batch. It depends on the machine, so no file holds it and no decision rests on it.</summary>
    public int Lanes { get; init; }

    /// <summary>How many components took inner stages. No file holds it.</summary>
    public int FastComponents { get; init; }

    /// <summary>The mean of ρ_S + ρ_F, or zero before any step.</summary>
    public double MeanRadius => Steps == 0 ? 0 : (SlowRadius.Sum + FastRadius.Sum) / Steps;

    [MethodImpl(Jit.Inline)]
    public static Tally operator +(Tally left, Tally right) => new(
        left.Steps + right.Steps,
        left.RetriedSteps + right.RetriedSteps,
        left.FastEvaluations + right.FastEvaluations,
        left.SlowEvaluations + right.SlowEvaluations,
        left.PathsWithLowBound + right.PathsWithLowBound,
        left.Stages + right.Stages,
        left.InnerStages + right.InnerStages,
        left.SlowRadius + right.SlowRadius,
        left.FastRadius + right.FastRadius)
    {
        StepsNearEvents = left.StepsNearEvents + right.StepsNearEvents,
        Lanes = Math.Max(left.Lanes, right.Lanes),
        FastComponents = Math.Max(left.FastComponents, right.FastComponents),
        FewestRetries = left.Steps == 0 ? right.FewestRetries
            : right.Steps == 0 ? left.FewestRetries
            : Math.Min(left.FewestRetries, right.FewestRetries),
    };
}

/// <summary>A quantity over the accepted steps.</summary>
internal readonly record struct Series(double Sum, double Largest)
{
    [MethodImpl(Jit.Inline)]
    public static Series operator +(Series left, Series right) => new(left.Sum + right.Sum, double.MaxNative(left.Largest, right.Largest));
}
