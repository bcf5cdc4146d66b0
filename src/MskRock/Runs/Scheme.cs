using MskRock.CompilerServices;
using MskRock.Errors;
using MskRock.Stages;

namespace MskRock.Runs;

/// <summary>A problem and the options that shape its steps, checked and resolved.</summary>
internal sealed class Scheme
{
    public Scheme(ProblemShape shape, SolverOptions options)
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

        (Shape, StepSize) = (shape, options.StepSize);
        Method = options.Method == Method.MskRock && (shape.Fast is null || shape.Slow is null) ? Method.SkRock : options.Method;
        Rule = new StageRule(shape.Damping, Method == Method.SecondOrder);
        AveragesNoise = (options.NoiseDamping ?? shape.NoiseDamping) == NoiseDamping.Averaged;
        FixedStages = (options.Stages ?? shape.Stages) is { } stages ? Checked(stages, options) : null;
        HasDeclaredStages = shape.Stages is { } declared && FixedStages is { } used && used.Outer == declared.Outer
            && Method != Method.SecondOrder
            && (IsMultirate ? used.Inner == declared.Inner : shape.Fast is null || shape.Slow is null);
        All = ComponentSet.All(shape.Dimension);
        FastSet = shape.FastIndices is { } indices ? ComponentSet.Fast(shape, indices) : All;
        Forbidden = shape.FastIndicesAreDeclared && shape.Fast is not null ? FastSet.Complement(shape.Dimension) : [];
    }

    public ProblemShape Shape { get; }

    /// <summary>The step of the grid. A stepper has none.</summary>
    public double StepSize { get; }

    /// <summary>The scheme that runs: mSK-ROCK needs both drifts.</summary>
    public Method Method { get; }

    public StageRule Rule { get; }

    public bool IsMultirate => Method == Method.MskRock;

    public bool AveragesNoise { get; }

    /// <summary>Multiples of m that damping the noise calls <c>Fast</c>.</summary>
    public int DampingCalls => !IsMultirate || !Shape.HasNoise ? 0 : AveragesNoise ? 2 : 1;

    public StageCounts? FixedStages { get; }

    public bool HasDeclaredStages { get; }

    public ComponentSet All { get; }

    public ComponentSet FastSet { get; }

    /// <summary>The components that the user promised <c>Fast</c> would leave alone.</summary>
    public int[] Forbidden { get; }

    /// <summary>Makes the outer stages cover this multiple of the slow radius, which divides η by as much.</summary>
    public double OuterSurplus { get; init; } = 1;

    /// <summary>A plan that shares another's scratch memory takes its stages from its tables, whatever the attribute declares.</summary>
    public StepPlan CreatePlan(int width, int capacity, StepPlan? sharing = null) =>
        new(Shape, Method, FastSet.Runs, width, capacity, sharing)
        {
            AveragesNoise = AveragesNoise,
            HasDeclaredStages = HasDeclaredStages && sharing is null,
        };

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
