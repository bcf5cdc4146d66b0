using System.ComponentModel;
using System.Runtime.CompilerServices;
using MskRock.Runs;
using MskRock.Simd;
using MskRock.Stages;

namespace MskRock.CompilerServices;

/// <summary>What a kernel reads during a step: each lane's coefficients, and scratch memory. T is the kernel's number type.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepPlan
{
    private const int EtaSlot = 0, OuterShiftSlot = 1, InnerShiftSlot = 2, ThetaSlot = 3;
    private readonly StageTable outer;
    private readonly StageTable inner;
    private readonly StageTable half;
    private readonly LaneBuffer constants;
    private readonly LaneBuffer[] work;
    private readonly ComponentRun[] fastRuns;
    private readonly (int Outer, int Inner)[] counts;

    /// <summary>Tables start with <paramref name="capacity"/> stages, and grow. A plan may share another's scratch memory.</summary>
    internal StepPlan(Scheme scheme, int width, int capacity, StepPlan? sharing = null)
    {
        ProblemShape shape = scheme.Shape;
        Rule = new StageRule(shape.Damping);
        IsMultirate = scheme.IsMultirate;
        AveragesNoise = scheme.AveragesNoise;
        HasDeclaredStages = sharing is null && scheme.HasDeclaredStages;
        fastRuns = scheme.FastSet.Runs;
        counts = new (int, int)[width];
        constants = new LaneBuffer(4, width);
        outer = new StageTable(shape, width, capacity, padFirst: false);
        inner = new StageTable(shape, width, IsMultirate ? capacity : 0, padFirst: true);
        half = new StageTable(shape, width, IsMultirate ? capacity / 2 : 0, padFirst: false);
        work = sharing?.work ?? new LaneBuffer[shape.WorkVectors];
        for (int i = 0; sharing is null && i < work.Length; i++)
        {
            // A Fast that strays outside FastIndices then reads NaN, not a plausible stale value.
            work[i] = new LaneBuffer(shape.Dimension, width);
            work[i].Flat.Fill(double.NaN);
        }
    }

    /// <summary>Whether the step is mSK-ROCK rather than SK-ROCK.</summary>
    public bool IsMultirate { get; }

    /// <summary>Whether the noise damping is <see cref="NoiseDamping.Averaged"/>.</summary>
    public bool AveragesNoise { get; }

    /// <summary>Whether the stages are those fixed on the attribute.</summary>
    public bool HasDeclaredStages { get; }

    /// <summary>The components that take inner stages.</summary>
    public ReadOnlySpan<ComponentRun> FastRuns => fastRuns;

    internal StageRule Rule { get; }

    /// <summary>The s outer stages.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> OuterStages<T>()
        where T : unmanaged => outer.Rows<T>();

    /// <summary>The m inner stages. Lanes with fewer wait at the start, on rows of zeros.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> InnerStages<T>()
        where T : unmanaged => inner.Rows<T>();

    /// <summary>The first r = m/2 inner stages, for the damped diffusion.</summary>
    [MethodImpl(Jit.Inline)]
    public ReadOnlySpan<Stage<T>> HalfStages<T>()
        where T : unmanaged => half.Rows<T>();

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

    /// <summary>Sets a lane's stages. With <paramref name="eulerOutside"/>, η is that of s, but the step is x + τ·f_η(x).</summary>
    [MethodImpl(Jit.Hot)]
    internal void SetStages(int lane, int s, int m, bool eulerOutside = false)
    {
        int outerCount = eulerOutside ? 1 : s;
        if (counts[lane].Outer != outerCount)
        {
            Constant(OuterShiftSlot, lane) = outer.Fill(lane, outerCount, outerCount).Shift;
        }

        if (IsMultirate && counts[lane].Inner != m)
        {
            (Constant(InnerShiftSlot, lane), Constant(ThetaSlot, lane)) = inner.Fill(lane, m, m);
            if (!AveragesNoise)
            {
                half.Fill(lane, m, m / 2);
            }
        }

        Constant(EtaSlot, lane) = IsMultirate ? Rule.EtaFactor(s, m) : 0;
        counts[lane] = (outerCount, m);
    }

    private ref double Constant(int slot, int lane) => ref constants.Flat[(slot * counts.Length) + lane];
}
