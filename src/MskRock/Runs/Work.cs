namespace MskRock.Runs;

/// <summary>Adds up the <see cref="Costs"/> of a path. They are counted and not timed, so that every machine makes the same plan.</summary>
internal static class Work
{
    // A term that the generator could not count is taken to be this dear for each component, or each reaction of a network.
    private const double OfAnUncountedComponent = 8;

    // A noisy path that redoes a step takes its block again under the full guards, while the paths on the other lanes wait.
    // That costs as much as so many steps, until all steps are taken in that way.
    private const double StepsInARetry = 100, MostSlowdown = 24;

    // A noisy step near an event has the whole driver to itself, while the paths on the other lanes wait.
    private const double OfAStepNearAnEvent = 1500;

    // A step that is not in a generated block pays for many calls and short loops. These fit an implicit one on lanes, from 1 to 28 components.
    private const double OfALoneStep = 400, OfALoneComponent = 115;

    // A path of a few steps costs mostly the start of each block of them, and adding up what it saves.
    private const double OfABlock = 5000, OfASavedValue = 100;

    /// <summary>A hybrid path runs alone, over tables. These fit the time of one of its jumps, and of one rate with its share of a step.</summary>
    public const double OfAHybridJump = 1000, OfAHybridRate = 250;

    /// <summary>On lanes a jump evaluates every rate, and in a tree about one.</summary>
    public static double OfAnExactJump(JumpShape jumps) => jumps.HasLanes ? Costs.OfAStep + (Costs.OfAnUpdate * jumps.Kinds.Length) : OfAHybridJump / 2;

    public static double Of(Tally tally, Scheme scheme, bool withNoise)
    {
        if (scheme.Shape.Jumps is { IsHybrid: true } jumps)
        {
            return tally.SlowEvaluations == 0 ? tally.Steps * OfAnExactJump(jumps)
                : (tally.Steps * OfAHybridJump) + (tally.SlowEvaluations * (OfSlow(scheme) + (OfAHybridRate * jumps.Kinds.Length)));
        }

        double steps = tally.Steps + tally.RetriedSteps;
        double slowdown = Math.Min(MostSlowdown, 1 + (StepsInARetry * tally.RetriedSteps / (steps + 1)));
        double work = (tally.SlowEvaluations * OfSlow(scheme)) + (tally.FastEvaluations * OfFast(scheme)) + (steps * OfTheRest(scheme, withNoise));
        return withNoise ? (slowdown * work) + (tally.StepsNearEvents * OfAStepNearAnEvent) : work;
    }

    /// <summary>What each of some paths costs besides its steps. Each stretch begins a block, as does each step that the grid lacks.</summary>
    public static double OfOverhead(Run run, Tally tally, long paths) =>
        (OfASavedValue * run.Times.Length * (run.Shape.Dimension + (run.Options.Observables?.Count ?? 0)))
        + (OfABlock * (run.Grid.Legs.Sum(leg => leg.Stretches.Length) + (run.Shape.Jumps is null ? Math.Max(0, ((double)tally.Steps / paths) - run.Grid.Steps) : 0)));

    /// <summary>What a step costs if nothing is stiff at its length.</summary>
    public static double OfAMildStep(Scheme scheme, bool withNoise = true) =>
        OfStages(new(scheme.Jacobian is null ? scheme.Rule.FewestStages : scheme.DriftsOfAnImplicitStep, 2), scheme) + OfTheRest(scheme, withNoise);

    /// <summary>
    /// What it costs to shape a pair of steps. It is tried whole, nudged and in halves. An explicit scheme then tries a third half, and takes
    /// both halves again under its guards.
    /// </summary>
    public static double OfShaping(double ofAStep, Scheme scheme) => scheme.Jacobian is null ? 7 * (ofAStep + OfTheDriver(scheme)) : 4 * ofAStep;

    public static double OfStages(StageCounts stages, Scheme scheme) => stages.Outer
        * ((scheme.Shape.Slow is null ? 0 : OfSlow(scheme)) + (scheme.Shape.Fast is null ? 0 : (scheme.TakesInnerStages ? stages.Inner : 1) * OfFast(scheme)));

    public static double OfSlow(Scheme scheme) =>
        Costs.OfAStage(OfTerm(scheme.Shape.Slow, Math.Max(scheme.Shape.Dimension, scheme.Shape.NoiseDimension)), scheme.Shape.Dimension);

    private static double OfTheRest(Scheme scheme, bool withNoise) => Costs.BesideStages(withNoise ? scheme.Shape.NoiseDimension : 0) + OfSolving(scheme);

    // A linearly implicit step takes a Jacobian, factors it, and solves with it four times, at two operations for each entry.
    private static double OfSolving(Scheme scheme) => scheme.Jacobian is not { Updates: var (factor, solve) } pattern ? 0
        : pattern.Operations + (2 * (factor + (4 * solve))) + OfTheDriver(scheme);

    private static double OfTheDriver(Scheme scheme) => OfALoneStep + (OfALoneComponent * scheme.Shape.Dimension);

    // In a single-rate scheme, Fast shares the update of Slow.
    private static double OfFast(Scheme scheme) =>
        Costs.OfAStage(OfTerm(scheme.Shape.Fast, scheme.FastSet.Indices.Length), scheme.IsMultirate || scheme.Shape.Slow is null ? scheme.FastSet.Indices.Length : 0);

    private static double OfTerm(DriftShape? term, int components) => term?.Operations ?? OfAnUncountedComponent * components;
}
