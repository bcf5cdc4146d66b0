namespace MskRock.CompilerServices;

/// <summary>What a kernel reads during its steps: each lane's coefficients, and scratch memory. T is the kernel's number type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepPlan
{
    private const int EtaSlot = 0, OuterShiftSlot = 1, InnerShiftSlot = 2, ThetaSlot = 3, OuterCountSlot = 4, InnerCountSlot = 5, Slots = 6;
    private readonly ProblemShape shape;
    private readonly StageRule rule;
    private readonly StageTable outer, inner, half;
    private readonly LaneBuffer constants;
    private readonly LaneBuffer[] work;
    private readonly ComponentRun[] fastRuns;
    private readonly StratonovichDrift? stratonovich;
    private readonly InnerMatrices? matrices;
    private BindingTable? bindings;

    /// <summary>Tables start with <paramref name="capacity"/> stages, and grow. A plan may share another's scratch memory.</summary>
    internal StepPlan(ProblemShape shape, Method method, ComponentRun[] fastRuns, int width, int capacity, StepPlan? sharing)
    {
        (this.shape, this.fastRuns, rule) = (shape, fastRuns, new StageRule(shape.Damping));
        (IsMultirate, IsSecondOrder) = (method == Method.MskRock, method == Method.SecondOrder);
        constants = new LaneBuffer(Slots, width);
        outer = new StageTable(IsSecondOrder ? StageTable.SecondOrderColumns : StageTable.FirstOrderColumns, width, capacity, padFirst: false);
        matrices = IsMultirate && shape.InnerMatrixSize is var (rows, columns) ? new(rows, columns, shape.Damping, width) : null;
        int innerCapacity = IsMultirate && matrices is null ? capacity : 0;
        inner = new StageTable(StageTable.FirstOrderColumns, width, innerCapacity, padFirst: true);
        half = new StageTable(StageTable.FirstOrderColumns, width, innerCapacity / 2, padFirst: false);
        stratonovich = sharing?.stratonovich ?? (shape.NoiseAddsDrift ? new(shape, width) : null);
        work = sharing?.work ?? new LaneBuffer[IsSecondOrder ? shape.SecondOrderWorkVectors : shape.WorkVectors];
        for (int i = 0; sharing is null && i < work.Length; i++)
        {
            // A Fast that strays outside FastIndices then reads NaN, not a plausible stale value.
            work[i] = new LaneBuffer(shape.Dimension, width);
            work[i].Flat.Fill(double.NaN);
        }
    }

    /// <summary>Where a stepper's plan gets its stages from, since they change often.</summary>
    internal SharedStages? Shared { get; set; }

    /// <summary>The vectors that mean nothing between steps.</summary>
    internal ReadOnlySpan<LaneBuffer> Scratch => work;

    /// <summary>Whether the step is mSK-ROCK.</summary>
    public bool IsMultirate { get; }

    /// <summary>Whether the step is that of <see cref="Method.SecondOrder"/>.</summary>
    public bool IsSecondOrder { get; }

    /// <summary>Whether the noise damping is <see cref="NoiseDamping.Averaged"/>.</summary>
    public bool AveragesNoise { get; internal init; }

    /// <summary>Whether the stages are those fixed on the attribute.</summary>
    public bool HasDeclaredStages { get; internal init; }

    /// <summary>The earliest time that a term may be given: just after the last breakpoint.</summary>
    public double Earliest { get; internal set; } = double.NegativeInfinity;

    /// <summary>The latest time that a term may be given: just before the next breakpoint.</summary>
    public double Latest { get; internal set; } = double.PositiveInfinity;

    /// <summary>The components that take inner stages.</summary>
    public ReadOnlySpan<ComponentRun> FastRuns => fastRuns;

    /// <summary>For a <c>Fast</c> that consists of bindings.</summary>
    public BindingTable BindingTable
    {
        [MethodImpl(Jit.Inline)]
        get => bindings ?? CreateBindings();
    }

    /// <summary>The s outer stages.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> OuterStages<T>()
        where T : unmanaged => outer.Rows<Stage<T>>();

    /// <summary>The s stages of a second-order step.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<SecondOrderStage<T>> SecondOrderStages<T>()
        where T : unmanaged => outer.Rows<SecondOrderStage<T>>();

    /// <summary>The m inner stages. Lanes with fewer wait at the start, on rows of zeros.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> InnerStages<T>()
        where T : unmanaged => inner.Rows<Stage<T>>();

    /// <summary>The first r = m/2 inner stages, for the damped diffusion.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> HalfStages<T>()
        where T : unmanaged => half.Rows<Stage<T>>();

    /// <summary>For a linear <c>Fast</c>, the matrix of the averaged force, and then that of the damped diffusion.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> Matrices<T>()
        where T : unmanaged => matrices!.Cells<T>();

    /// <summary>Makes <see cref="Matrices"/> hold those for a step of length <paramref name="h"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public void PrepareMatrices(double h, ReadOnlySpan<double> jacobian)
    {
        if (!matrices!.Hold(h, jacobian))
        {
            int width = constants.Length / Slots;
            matrices.Fill(h, constants.Flat.Slice(InnerCountSlot * width, width), constants.Flat.Slice(EtaSlot * width, width));
        }
    }

    /// <summary>Makes <see cref="BindingTable"/> fit the stages, and the laws of so many bindings.</summary>
    [MethodImpl(Jit.Inline)]
    public void PrepareBindings<T>(T eta, int count)
        where T : unmanaged => BindingTable.Prepare(constants.As<T>()[InnerCountSlot], eta, count);

    /// <summary>η / τ.</summary>
    [MethodImpl(Jit.Inline)]
    public T EtaFactor<T>()
        where T : unmanaged => constants.As<T>()[EtaSlot];

    /// <summary>ν_1.</summary>
    [MethodImpl(Jit.Inline)]
    public T OuterShift<T>()
        where T : unmanaged => constants.As<T>()[OuterShiftSlot];

    /// <summary>β_1.</summary>
    [MethodImpl(Jit.Inline)]
    public T InnerShift<T>()
        where T : unmanaged => constants.As<T>()[InnerShiftSlot];

    /// <summary>θ_1.</summary>
    [MethodImpl(Jit.Inline)]
    public T Theta<T>()
        where T : unmanaged => constants.As<T>()[ThetaSlot];

    /// <summary>A vector of the state's size, with unspecified contents.</summary>
    [MethodImpl(Jit.Inline)]
    public Span<T> Work<T>(int index)
        where T : unmanaged => work[index].As<T>();

    /// <summary>The drift that Stratonovich noise adds during the step from <paramref name="x"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<T> NoiseDrift<TKernel, T>(ref TKernel kernel, double t, double h, ReadOnlySpan<T> x, ReadOnlySpan<T> dW)
        where TKernel : struct, IKernel
        where T : unmanaged => stratonovich!.At(ref kernel, Clamped(t), h, x, dW);

    /// <summary>The time that a term is given a fraction of some length after a start.</summary>
    [MethodImpl(Jit.Inline)]
    internal double TimeAfter(double start, double fraction, double length) => Clamped(double.MultiplyAddEstimate(fraction, length, start));

    /// <summary>The nearest time that does not lie across a breakpoint.</summary>
    [MethodImpl(Jit.Inline)]
    internal double Clamped(double t) => double.MinNative(double.MaxNative(t, Earliest), Latest);

    /// <summary>Sets some lanes' stages. With <paramref name="eulerOutside"/>, η is that of s, but the step is x + τ·f_η(x).</summary>
    [MethodImpl(Jit.Hot)]
    internal void SetStages<T>(int lanes, int s, int m, bool eulerOutside = false)
        where T : unmanaged, ILanes<T>
    {
        int outerCount = eulerOutside ? 1 : s;
        int newOuter = Set<T>(OuterCountSlot, lanes, outerCount), newInner = Set<T>(InnerCountSlot, lanes, m);
        double etaFactor = IsMultirate ? rule.EtaFactor(s, m) : 0;
        if ((newInner | Set<T>(EtaSlot, lanes, etaFactor)) != 0)
        {
            matrices?.Outdate();
        }

        if (newOuter != 0)
        {
            Set<T>(OuterShiftSlot, newOuter, Fill<T>(outer, newOuter, outerCount, outerCount).Shift);
        }

        if (IsMultirate && matrices is null && newInner != 0)
        {
            (double shift, double theta) = Fill<T>(inner, newInner, m, m);
            Set<T>(InnerShiftSlot, newInner, shift);
            Set<T>(ThetaSlot, newInner, theta);
            Fill<T>(half, newInner, m, AveragesNoise ? 0 : m / 2);
        }
    }

    [MethodImpl(Jit.Inline)]
    private (double Shift, double Theta) Fill<T>(StageTable table, int lanes, int count, int length)
        where T : unmanaged, ILanes<T> => Shared is not null && count <= SharedStages.MostStages
        ? Shared.Lend<T>(table, lanes, count, length)
        : table.Fill<T>(lanes, count, length, shape.Damping, shape.InlinedCoefficients);

    // A stepper's has room for every usual count, so that its steps allocate nothing.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private BindingTable CreateBindings() =>
        bindings = new(shape.Damping, constants.Length / Slots, Shared is null ? 0 : SharedStages.MostStages);

    // Returns the lanes that had another value.
    [MethodImpl(Jit.Inline)]
    private int Set<T>(int slot, int lanes, double value)
        where T : unmanaged, ILanes<T>
    {
        ref T cell = ref constants.As<T>()[slot];
        int changed = T.Count == 1 ? (LaneSet.At(ref cell, 0) != value ? 1 : 0) : lanes & T.Where(T.Abs(cell - T.Of(value)) > default(T));
        cell = T.Count == 1 ? T.Of(value) : T.Select(T.Mask(lanes), T.Of(value), cell);
        return changed;
    }
}

/// <summary>The consecutive components from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct ComponentRun(int Start, int End);
