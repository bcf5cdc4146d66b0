namespace MskRock.Runs;

/// <summary>A problem and the options that shape its steps, checked and resolved.</summary>
internal sealed class Scheme
{
    // A block's states and increments should stay in the nearest caches. A block of 64 steps hides the cost of its test,
    // unless the steps are as cheap as those of one or two components.
    private const int BlockValues = 2048, UsualBlock = 64, ValuesOfATinyBlock = 256;

    // Past this many values in a step, its test is cheap beside it.
    private const int MostSmallValues = 512;

    /// <summary>Schemes of one problem may share the list of <paramref name="all"/> its components.</summary>
    public Scheme(ProblemShape shape, SolverOptions options, ComponentSet? all = null)
    {
        if (shape.Dimension < 1 || shape.NoiseDimension < 0)
        {
            throw new ArgumentException(Require.Text(
                $"{shape.Name} has Dimension {shape.Dimension} and NoiseDimension {shape.NoiseDimension}. The first must be positive, and the second not negative."));
        }

        if (!Enum.IsDefined(options.Method) || !Enum.IsDefined(options.NoiseDamping ?? shape.NoiseDamping))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "Method and NoiseDamping must each be one of their named values.");
        }

        Shape = shape;
        Method = shape.Jumps is { IsHybrid: true } ? Method.LinearlyImplicit
            : options.Method == Method.MskRock && (shape.Fast is null || shape.Slow is null) ? Method.SkRock : options.Method;
        Rule = new StageRule(shape.Damping, Method == Method.SecondOrder);
        AveragesNoise = (options.NoiseDamping ?? shape.NoiseDamping) == NoiseDamping.Averaged;
        Jacobian = Method == Method.LinearlyImplicit && shape.Jumps is null ? JacobianFor(shape, options) : null;
        FixedStages = Jacobian is null && (options.Stages ?? shape.Stages) is { } stages ? Checked(stages, options) : null;
        HasDeclaredStages = shape.Stages is { } declared && FixedStages is { } used && used.Outer == declared.Outer
            && Method != Method.SecondOrder
            && (IsMultirate ? used.Inner == declared.Inner : shape.Fast is null || shape.Slow is null);
        HasChosenGrid = options.StepSize == 0;
        int values = Math.Max(shape.Dimension, shape.NoiseDimension);
        int fitting = Math.Max(Math.Min(UsualBlock, BlockValues / values), ValuesOfATinyBlock / values);

        // What a method has changed before it throws cannot be taken back with the block.
        BlockSteps = (shape.MayThrow && shape.ChangesSharedState) || values > MostSmallValues ? 1 : 1 << BitOperations.Log2((uint)fitting);
        Team = new(options.MaxDegreeOfParallelism, shape.Dimension);
        All = all ?? ComponentSet.All(shape.Dimension);
        FastSet = shape.FastIndices is { } indices ? ComponentSet.Fast(shape, indices) : All;
        Forbidden = shape.FastIndicesAreDeclared && shape.Fast is not null ? FastSet.Complement(shape.Dimension) : [];
    }

    public ProblemShape Shape { get; }

    /// <summary>Whether a step is so dear, and a state so long, that blocks and a history of each component are not worth their memory.</summary>
    public bool IsLarge => Shape.Dimension > MostSmallValues;

    /// <summary>The most steps in a block. It depends on the problem alone, since blocks decide when the stages change.</summary>
    public int BlockSteps { get; }

    /// <summary>Whether the solver chose the steps and has measured their error.</summary>
    public bool HasChosenGrid { get; }

    /// <summary>The scheme that runs: mSK-ROCK needs both drifts.</summary>
    public Method Method { get; }

    public StageRule Rule { get; }

    /// <summary>The pattern that the linearly implicit scheme factors; null for any other.</summary>
    public JacobianPattern? Jacobian { get; }

    /// <summary>Evaluations of the drift in a step of that scheme: three, and one for each derivative that is taken by a difference.</summary>
    public int DriftsOfAnImplicitStep => 3 + (DriftUsesTime ? 1 : 0) + (Shape.Jacobian is null ? Shape.Dimension : 0);

    public bool DriftUsesTime => Shape is { Fast.UsesTime: true } or { Slow.UsesTime: true };

    /// <summary>Whether a step of any length is safe to take untried. A term that may throw must not see where such steps stray to.</summary>
    public bool TakesAnyStep => Jacobian is not null && !Shape.MayThrow;

    /// <summary>Whether a path has the same bits however its steps are grouped. Stages, events and the rounding of times depend on that.</summary>
    public bool IgnoresBlocks => Jacobian is not null && Shape.Events is [] && !DriftUsesTime;

    public bool IsMultirate => Method == Method.MskRock;

    /// <summary>Whether <c>Fast</c> is called m times in an outer stage. A linear one may be called once, and never for the noise.</summary>
    public bool TakesInnerStages => IsMultirate && Shape.InnerMatrixSize is null;

    public bool AveragesNoise { get; }

    /// <summary>Multiples of m that damping the noise calls <c>Fast</c>.</summary>
    public int DampingCalls => !IsMultirate || !Shape.HasNoise ? 0 : AveragesNoise ? 2 : 1;

    public StageCounts? FixedStages { get; }

    public bool HasDeclaredStages { get; }

    public Team Team { get; }

    public ComponentSet All { get; }

    public ComponentSet FastSet { get; }

    /// <summary>The components that the user promised <c>Fast</c> would leave alone.</summary>
    public int[] Forbidden { get; }

    /// <summary>Makes the outer stages cover this multiple of the slow radius, which divides η by as much.</summary>
    public double OuterSurplus { get; init; } = 1;

    public SchemeChoice Choice => new(Method, AveragesNoise ? NoiseDamping.Averaged : NoiseDamping.Chebyshev, OuterSurplus);

    /// <summary>
    /// Whether a plan may take the linearly implicit scheme unasked. Its differences are not trusted with a drift that may round or throw.
    /// </summary>
    public bool MayBeImplicit => Shape is { Jacobian: not null } or { MayUseSinglePrecision: false, MayThrow: false } && JacobianPattern.Of(Shape) is not null;

    /// <summary>Whether the options leave room for a scheme.</summary>
    public bool Allows(SchemeChoice choice, SolverOptions options) => (!options.NamesMethod || Method == choice.Method)
        && (choice.Method != Method.MskRock || (options.NoiseDamping ?? choice.Damping) == choice.Damping);

    /// <summary>Whether the user asked for the way in which this scheme treats fast noise.</summary>
    public bool IsNamedBy(SolverOptions options) => options.NoiseDamping is not null || (!IsMultirate && options.NamesMethod);

    /// <summary>What messages call a component.</summary>
    public string NameOf(int component) => Shape.ComponentNames?[component] ?? Require.Text($"component {component}");

    /// <summary>A plan that shares another's scratch memory takes its stages from its tables, whatever the attribute declares.</summary>
    public StepPlan CreatePlan(int width, int capacity, StepPlan? sharing = null) =>
        new(Shape, Method, FastSet.Runs, width, capacity, sharing)
        {
            AveragesNoise = AveragesNoise,
            HasDeclaredStages = HasDeclaredStages && sharing is null,
        };

    private static JacobianPattern JacobianFor(ProblemShape shape, SolverOptions options) =>
        options.Stages is not null ? throw new ArgumentException("Method.LinearlyImplicit has no stage counts to fix. Leave Stages out.")
        : JacobianPattern.Of(shape) ?? throw new ArgumentException(
            $"Method.LinearlyImplicit needs a Jacobian, and none was generated for {shape.Name}. "
            + Require.Text($"Differences stand in only for up to {JacobianPattern.MostForDifferences} components. Leave Method out."));

    private StageCounts Checked(StageCounts stages, SolverOptions options)
    {
        if (stages.Outer < Rule.FewestStages || (IsMultirate && (stages.Inner < 2 || stages.Inner % 2 != 0)))
        {
            throw new ArgumentOutOfRangeException(nameof(options), Require.Text(
                $"Stages is ({stages.Outer}, {stages.Inner}). The outer count s must be at least {Rule.FewestStages}, and the inner count m even and at least 2."));
        }

        stages = IsMultirate ? stages : stages with { Inner = 2 };
        return StageRule.Allows(stages.Outer, stages.Inner) ? stages : throw new ArgumentOutOfRangeException(nameof(options), Require.Text(
            $"Stages is ({stages.Outer}, {stages.Inner}). Keep each count to {StageRule.MostStages:N0} and their product to {StageRule.MostEvaluations:N0}."));
    }
}
