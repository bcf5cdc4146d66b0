namespace MskRock.CompilerServices;

/// <summary>
/// Says when to examine a step in which nothing grew much. A mild instability shows in no single step's growth, so one step in so many is
/// examined anyway, and after a finding all of them are for a while. A sound step's result is the same whether it is examined or not.
/// </summary>
internal sealed class Audit(int groups)
{
    // A prime, so that it seldom falls on the same particles in every round.
    private const int Period = 31, WarySteps = 4096;
    private int untilNext, wariness;

    /// <summary>One for each group of components, or none if no trial of growth is needed.</summary>
    public TriedSize<OneLane>[] TriedSizes { get; } = new TriedSize<OneLane>[groups];

    /// <summary>The earliest time at which a step was examined.</summary>
    public double Since { get; set; } = double.PositiveInfinity;

    /// <summary>Whether there has been a finding lately.</summary>
    public bool IsWary => wariness > 0;

    [MethodImpl(Jit.Inline)]
    public bool IsDue() => --untilNext <= 0;

    /// <summary>Has the next step examined. One that is in doubt and is taken again in another way must not pass unseen then.</summary>
    public void Insist() => untilNext = 0;

    /// <summary>Notes that a step is being examined.</summary>
    public void Restart() => (untilNext, wariness) = (wariness > 0 ? 0 : Period, Math.Max(0, wariness - 1));

    /// <summary>Notes a finding: a bound gave too few stages, or a step amplified a mode.</summary>
    public void Alert() => (untilNext, wariness) = (0, WarySteps);
}
