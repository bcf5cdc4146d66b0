namespace MskRock.CompilerServices;

/// <summary>What a stepper lends to a kernel's own single step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract unsafe class StepContext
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
    private bool hasFilled;

    private protected StepContext(StepPlan plan, StageRule rule, StageCounts? fixedStages, Audit audit, double[] end, double[] kick)
    {
        (Plan, Audit, Tables, Rule, this.end, this.kick) = (plan, audit, plan.Shared!, rule, end, kick);
        (IsFixed, (int s, int m)) = (fixedStages is not null, fixedStages ?? new(1, 2));
        FewestOuter = Tables.Peek(Tables.Ready(s).Number);
        LastInner = Tables.Peek(Tables.Ready(m).Number);
    }

    /// <summary>Whether the caller has fixed the stages, so that no radius is needed.</summary>
    public bool IsFixed { get; }

    internal StepPlan Plan { get; }

    internal Audit Audit { get; }

    internal SharedStages Tables { get; }

    internal StageRule Rule { get; }

    internal SharedStages.Count* FewestOuter { get; }

    internal SharedStages.Count* LastInner { get; set; }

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
    internal void Fill(SharedStages.Count* count, bool isWanted) => hasFilled = isWanted && Tables.Ready(count->Number).IsReady;

    /// <summary>Whether the last choice of stages failed only for a table that is now filled. It says so once.</summary>
    internal bool MayChooseAgain()
    {
        (bool may, hasFilled) = (hasFilled, false);
        return may;
    }

    internal abstract bool Explains(double t, double h, ReadOnlySpan<double> x, double outerLimit, double innerLimit, bool hasGrown);
}
