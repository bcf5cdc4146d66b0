namespace MskRock.CompilerServices;

/// <summary>What a stepper lends to a kernel's own single step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class StepContext
{
    /// <summary>A bound that moves with the path gets this much room, so that few steps outrun it and are taken again.</summary>
    public const double Room = 1.3;

    /// <summary>A stable step seldom makes a component larger by more than this factor and <see cref="Kicks"/> times its noise.</summary>
    public const double Growth = 1.25, Kicks = 2;

    // Up to so many inner stages are quicker than matrices at hand, and so many for each row are quicker than making them.
    private const int FewStages = 32, StagesOfAMatrixRow = 128;
    private readonly double[] end, kick;
    private double lastSignature;

    private protected StepContext(StepPlan plan, StageRule rule, Audit audit, double[] end, double[] kick) =>
        (Plan, Audit, Tables, Rule, LimitOfOneStage, this.end, this.kick) = (plan, audit, plan.Shared!, rule, rule.OuterLimit(1), end, kick);

    /// <summary>Room for the state after the step.</summary>
    public Span<double> End => end;

    /// <summary>Room for the noise that entered it.</summary>
    public Span<double> Kick => kick;

    internal StepPlan Plan { get; }

    internal Audit Audit { get; }

    internal SharedStages Tables { get; }

    internal StageRule Rule { get; }

    internal double LimitOfOneStage { get; }

    /// <summary>Positive if a component grew more than that, zero if not, and NaN if anything is not finite.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Excess(double start, double end, double kick) => (double)Excess(OneLane.Of(Math.Abs(start)), OneLane.Of(end), OneLane.Of(kick));

    /// <summary>Whether a linear <c>Fast</c> is better served by matrices. The signature is a positive number that changes when they would.</summary>
    [MethodImpl(Jit.Inline)]
    public bool PrefersMatrices(int innerCount, int rows, double signature)
    {
        // A stepper's first step is that of a solve, to the bit.
        (double last, lastSignature) = (lastSignature, signature);
        return last == 0 || (innerCount > FewStages && (signature == last || innerCount > StagesOfAMatrixRow * rows));
    }

    [MethodImpl(Jit.Inline)]
    internal static T Excess<T>(T size, T end, T kick)
        where T : unmanaged, ILanes<T>
    {
        T beyond = T.Abs(end) - (T.Abs(kick) * T.Of(Kicks)) - (size * T.Of(Growth));
        return beyond + T.Abs(beyond);
    }

    [MethodImpl(Jit.Hot)]
    internal void MakeReady(int s, int m)
    {
        Tables.Ready(s);
        Tables.Ready(m);
    }

    internal abstract bool Explains(double t, double h, ReadOnlySpan<double> x, double outerLimit, double innerLimit, bool hasGrown);
}
