namespace MskRock.CompilerServices;

/// <summary>
/// Says when to examine a step in which nothing grew much. A mild instability shows in no single step's growth, so one step in so many is
/// examined anyway, and after a doubt all of them are for a while. A sound step's result is the same whether it is examined or not.
/// </summary>
internal sealed class Audit
{
    // A prime, so that it seldom falls on the same particles in every round.
    private const int Period = 31, WarySteps = 4096;
    private int untilNext, wariness;

    [MethodImpl(Jit.Inline)]
    public bool IsDue() => --untilNext <= 0;

    public void Note(bool isDoubted)
    {
        wariness = isDoubted ? WarySteps : Math.Max(0, wariness - 1);
        untilNext = wariness > 0 ? 0 : Period;
    }
}
