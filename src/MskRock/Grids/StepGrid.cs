namespace MskRock;

/// <summary>
/// The steps and the scheme that the solver chose to meet a tolerance. Pass it as <see cref="SolverOptions.Grid"/> to skip the choice,
/// or to replay one path of an ensemble.
/// </summary>
public sealed class StepGrid
{
    internal StepGrid(GradedSteps shape, SchemeChoice scheme, ClosingRamp? ramp = null, Evidence? evidence = null) =>
        (Shape, Scheme, Ramp, Evidence) = (shape, scheme, ramp, evidence);

    /// <summary>The number of steps that a path takes, unless it must redo some.</summary>
    public long Steps => ToGrid(Landmark.Of(Shape.Start, Shape.Knots, [])).Steps;

    internal GradedSteps Shape { get; }

    internal SchemeChoice Scheme { get; }

    internal ClosingRamp? Ramp { get; }

    internal Evidence? Evidence { get; }

    /// <summary>How often it was <see cref="Halved"/> from the grid that it checks.</summary>
    internal int Halvings { get; private init; }

    /// <summary>The steps and the scheme.</summary>
    public override string ToString() => Require.Text($"{Steps:N0} steps of {Scheme.Method} from t = {Shape.Start} to {Shape.Knots[^1]}");

    internal Grid ToGrid(Landmark[] landmarks) => Ramp?.Apply(Shape.ToGrid(landmarks)) ?? Shape.ToGrid(landmarks);

    /// <summary>The same with every step, those of the ramp too, halved so often. With −1 they are doubled.</summary>
    internal StepGrid Halved(int times) =>
        new(Shape.Halved(times), Scheme, Ramp is null ? null : Ramp with { Density = (int)Math.ScaleB(Ramp.Density, times) })
        {
            Halvings = times,
        };

    /// <summary>All that decides the steps.</summary>
    internal double[] Numbers() =>
    [
        Scheme.OuterSurplus, Ramp?.Density ?? 0, .. Shape.Knots, .. Ramp?.Radii ?? [],
        .. Shape.Runs.SelectMany(runs => runs).SelectMany(run => new double[] { run.Level, run.Count }),
    ];

    internal StepGrid With(SchemeChoice scheme) => new(Shape, scheme, Ramp);

    internal StepGrid With(Evidence evidence) => new(Shape, Scheme, Ramp, evidence);
}

/// <summary>A scheme whose outer stages cover <paramref name="OuterSurplus"/> times the slow radius, which divides η by as much.</summary>
internal readonly record struct SchemeChoice(Method Method, NoiseDamping Damping, double OuterSurplus = 1)
{
    /// <summary>
    /// A scheme that lacks the error which this one keeps however short its stiff steps are, or null if it has none. While s > 1, η stays
    /// near 6/ρ_S; and SK-ROCK, like the paper's damping, misjudges the noise that fast components pass on to slow ones.
    /// </summary>
    public SchemeChoice? Reference(bool hasNoise, double surplus) => Method switch
    {
        Method.MskRock => new(Method, NoiseDamping.Averaged, OuterSurplus * surplus),
        Method.SkRock when hasNoise => new(Method.SecondOrder, Damping),
        _ => null,
    };
}
