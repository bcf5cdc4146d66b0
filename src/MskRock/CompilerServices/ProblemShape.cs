namespace MskRock.CompilerServices;

/// <summary>What the drivers need to know of a problem, besides its kernels.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ProblemShape
{
    /// <summary>The name of the problem's type.</summary>
    public required string Name { get; init; }

    /// <summary>The number of components.</summary>
    public required int Dimension { get; init; }

    /// <summary>The number of Wiener processes: zero for an ODE.</summary>
    public int NoiseDimension { get; init; }

    /// <summary>No Wiener process from this one on moves any component.</summary>
    public int NoisesInUse { get; init; } = int.MaxValue;

    /// <summary>The Wiener processes that move any component, in rising order, if some before the last do not; otherwise null.</summary>
    public int[]? ActiveNoises { get; init; }

    /// <summary>Whether there is a diffusion.</summary>
    public bool HasNoise { get; init; }

    /// <summary>Whether the diffusion gives the diagonal of g, rather than g(x)·dW.</summary>
    public bool NoiseIsDiagonal { get; init; }

    /// <summary>Whether the diffusion may be NaN at a finite state, so that a step's end must be tried in it.</summary>
    public bool NoiseIsRestricted { get; init; }

    /// <summary>Whether the noise is Stratonovich's, and adds a drift to Itô's.</summary>
    public bool NoiseAddsDrift { get; init; }

    /// <summary>Whether the noise is diagonal, and that of each component seems to depend on no other.</summary>
    public bool NoiseIsPointwise { get; init; }

    /// <summary>Whether the diffusion may depend on the time.</summary>
    public bool NoiseUsesTime { get; init; }

    /// <summary>Whether the diffusion may act within a narrow range of the state.</summary>
    public bool NoiseMayHaveNarrowFeatures { get; init; }

    /// <summary>Whether a drift may round the state to single precision, for all that the generator could read.</summary>
    public bool MayUseSinglePrecision { get; init; }

    /// <summary>Whether the scalar kernel has <see cref="IKernel.TryStep"/>.</summary>
    public bool HasSingleStep { get; init; }

    /// <summary>Whether the vector kernels have <see cref="IKernel.StepAlike"/>.</summary>
    public bool HasSharedStep { get; init; }

    /// <summary>The fast drift, if there is one.</summary>
    public DriftShape? Fast { get; init; }

    /// <summary>The slow drift, if there is one.</summary>
    public DriftShape? Slow { get; init; }

    /// <summary>The terms by rows, if the state may be long and the drifts can be taken so.</summary>
    public RowTerms? Rows { get; init; }

    /// <summary>Once a run has traced <see cref="Rows"/>, this makes the kernel that stands in for the scalar one.</summary>
    internal Func<IKernel, Team, IKernel>? ByRows { get; init; }

    /// <summary>The pattern of the whole drift's Jacobian, if the kernels can evaluate that.</summary>
    public JacobianPattern? Jacobian { get; init; }

    /// <summary>The size of the matrices that stand for the inner stages of a linear fast drift; null if it takes stages.</summary>
    public (int Rows, int Columns)? InnerMatrixSize { get; init; }

    /// <summary>The components that the fast drift reads or writes; null for all.</summary>
    public int[]? FastIndices { get; init; }

    /// <summary>Whether the user, rather than the generator, gave <see cref="FastIndices"/>, so that they need checking.</summary>
    public bool FastIndicesAreDeclared { get; init; }

    /// <summary>Whether the vector kernels compute on a <see cref="Pair{T}"/>, and so on twice as many lanes.</summary>
    public bool IsPaired { get; init; }

    /// <summary>The damping ε.</summary>
    public required double Damping { get; init; }

    /// <summary>The noise damping to use where the options name none.</summary>
    public NoiseDamping NoiseDamping { get; init; }

    /// <summary>The stage counts on the attribute.</summary>
    public StageCounts? Stages { get; init; }

    /// <summary>The Chebyshev coefficients for the counts from 1 upwards, as far as they were inlined.</summary>
    public required double[] InlinedCoefficients { get; init; }

    /// <summary>How many vectors of the state's size a kernel needs.</summary>
    public int WorkVectors { get; init; }

    /// <summary>How many it needs for <see cref="Method.SecondOrder"/>.</summary>
    public int SecondOrderWorkVectors { get; init; }

    /// <summary>Whether a term may throw at some states, which is no error at one that follows a bad step.</summary>
    public bool MayThrow { get; init; }

    /// <summary>Whether the vector kernels call a term once for each lane.</summary>
    public bool CallsEachLane { get; init; }

    /// <summary>Lists the times at which a term jumps or kinks.</summary>
    public Action<BreakpointList>? Breakpoints { get; init; }

    /// <summary>Lists the like times that follow from a path's own state, and hold until an event changes it.</summary>
    public Action<BreakpointList, ReadOnlySpan<double>>? Alarms { get; init; }

    /// <summary>The events. If there are any, the kernels implement <see cref="IEventKernel"/>.</summary>
    public EventShape[] Events { get; init; } = [];

    /// <summary>What messages call the components, or null for their numbers.</summary>
    public IReadOnlyList<string>? ComponentNames { get; init; }

    /// <summary>For a reaction network, the amount of one molecule of each component: zero for one that counts none.</summary>
    public double[]? Molecules { get; init; }

    /// <summary>The channels, if reactions jump. The one kernel then implements <see cref="IJumpKernel"/>.</summary>
    public JumpShape? Jumps { get; init; }

    /// <summary>Makes the jump process that a network's Langevin equation stands for. It gives null if that was built for other parameters.</summary>
    public Func<(JumpShape Shape, IJumpKernel Kernel)?>? ExactJumps { get; init; }

    /// <summary>Returns warnings about a finished run.</summary>
    public Func<RunSummary, IEnumerable<Warning>>? Review { get; init; }

    /// <summary>Whether a method writes to memory that threads would share.</summary>
    public bool ChangesSharedState { get; init; }

    /// <summary>Whether the kernels were compiled without optimization, as in a Debug build.</summary>
    public bool IsUnoptimized { get; init; }

    /// <summary>Gives what tells this problem from others. Only ensembles call it.</summary>
    public Action<ProblemIdentity>? Describe { get; init; }
}

/// <summary>What the generator found out about one drift.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DriftShape
{
    /// <summary>The user's bound on its spectral radius.</summary>
    public RadiusBound? Bound { get; init; }

    /// <summary>Whether the kernels bound its radius, from its Jacobian.</summary>
    public bool HasDerivedBound { get; init; }

    /// <summary>What its bound, the user's or else the derived one, depends on.</summary>
    public BoundInputs BoundInputs { get; init; } = BoundInputs.Motion;

    /// <summary>Whether its Jacobian depends on neither the state nor the time.</summary>
    public bool HasConstantJacobian { get; init; }

    /// <summary>The components that it both reads and writes, which alone give its Jacobian eigenvalues; null if unknown.</summary>
    public int[]? Feedback { get; init; }

    /// <summary>The arithmetic operations in one evaluation; null if unknown.</summary>
    public int? Operations { get; init; }

    /// <summary>Whether it may act within a narrow range of the state, which steps could pass over.</summary>
    public bool MayHaveNarrowFeatures { get; init; }

    /// <summary>Whether it may depend on the time.</summary>
    public bool UsesTime { get; init; }
}

/// <summary>What a bound on a spectral radius depends on.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum BoundInputs
{
    /// <summary>Only on the problem's parameters, so it is the same for all states.</summary>
    Parameters,

    /// <summary>Also on components that no term moves, so it holds throughout a step.</summary>
    StillComponents,

    /// <summary>On the time, or on components that move.</summary>
    Motion,
}
