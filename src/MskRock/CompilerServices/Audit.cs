namespace MskRock.CompilerServices;

/// <summary>
/// Says when to examine a step in which nothing grew much. A mild instability shows in no single step's growth, so one step in so many is
/// examined anyway, and after a finding all of them are for a while. A sound step's result is the same whether it is examined or not.
/// </summary>
internal sealed class Audit
{
    // A prime, so that it seldom falls on the same particles in every round.
    private const int Period = 31, WarySteps = 4096;
    private int untilNext, wariness;

    [MethodImpl(Jit.Inline)]
    public bool IsDue() => --untilNext <= 0;

    /// <summary>Notes that a step is being examined.</summary>
    public void Restart() => (untilNext, wariness) = (wariness > 0 ? 0 : Period, Math.Max(0, wariness - 1));

    /// <summary>Notes that stages which a bound chose have proved too few.</summary>
    public void Alert() => (untilNext, wariness) = (0, WarySteps);
}
