namespace MskRock.CompilerServices;

/// <summary>What a stepper lends to a kernel's own single step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StepContext
{
    /// <summary>A bound that moves with the path gets this much room, so that few steps outrun it and are taken again.</summary>
    public const double Room = 1.3;

    /// <summary>A stable step seldom makes a component larger by more than this factor and <see cref="Kicks"/> times its noise.</summary>
    public const double Growth = 1.25, Kicks = 2;

    /// <summary>Up to so many inner stages are quicker than matrices at hand.</summary>
    public const int FewStages = 32;

    /// <summary>A component may always grow to this, so that one which stays at zero has not grown.</summary>
    public const double Tiny = 1e-300;

    // So many for each row are quicker than making the matrices.
    private const int StagesOfAMatrixRow = 128;
    private readonly double[] end, kick;
    private double lastSignature;

    private protected StepContext(StepPlan plan, StageRule rule, StageCounts? fixedStages, Audit audit, double[] end, double[] kick)
    {
        (Plan, Audit, Tables, Rule, this.end, this.kick) = (plan, audit, plan.Shared!, rule, end, kick);
        (FixedOuterCount, LastInnerCount, LimitOfOneStage) = fixedStages is { } counts ? (counts.Outer, counts.Inner, 0) : (0, 2, rule.OuterLimit(1));
    }

    /// <summary>Whether the caller has fixed the stages, so that any positive radius will do.</summary>
    public bool IsFixed => FixedOuterCount > 0;

    internal int FixedOuterCount { get; }

    internal StepPlan Plan { get; }

    internal Audit Audit { get; }

    internal SharedStages Tables { get; }

    internal StageRule Rule { get; }

    internal double LimitOfOneStage { get; }

    internal int LastInnerCount { get; set; }

    /// <summary>Room for the state after the step. The size is the problem's dimension.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<double> End(int size) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(end), size);

    /// <summary>Room for the noise that entered it.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<double> Kick(int size) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(kick), size);

    /// <summary>Whether a linear <c>Fast</c> is better served by matrices. The signature is a positive number that changes when they would.</summary>
    [MethodImpl(Jit.Inline)]
    public bool PrefersMatrices(int innerCount, int rows, double signature)
    {
        (double last, lastSignature) = (lastSignature, signature);
        return last == 0 || signature == last || innerCount > StagesOfAMatrixRow * rows;
    }

    [MethodImpl(Jit.Hot)]
    internal void MakeReady(int s, int m)
    {
        Tables.Ready(s);
        Tables.Ready(m);
    }

    internal abstract bool Explains(double t, double h, ReadOnlySpan<double> x, double outerLimit, double innerLimit, bool hasGrown);
}
