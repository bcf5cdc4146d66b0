using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Targets;

/// <summary>The rows that time the public stepper in a user's own loop.</summary>
internal static class ParticleMeasures
{
    private const string NoBytes = "at least {0}×, 0 B";

    private static readonly (string Name, string Title, Func<ParticleCase> Create, bool HasLanes)[] Cases =
    [
        ("steady", "linear modes with steady rates", () => ParticleCase.OfTwoModes(0, 0), true),
        ("rates", "linear modes whose rates change at each call", () => ParticleCase.OfTwoModes(1, 0), false),
        ("sizes", "linear modes with a step size that changes at each call", () => ParticleCase.OfTwoModes(0, 1), false),
        ("carried", "particles that carry their rates", ParticleCase.OfCarriedRates, true),
        ("cubic", "a noisy cubic, from one state", () => ParticleCase.OfCubic(0), true),
        ("unequal", "a noisy cubic, on particles of unequal stiffness", () => ParticleCase.OfCubic(1.5), true),
        ("single", "drifts in single precision", ParticleCase.OfSinglePrecision, false),
    ];

    public static IEnumerable<Target> Rows =>
    [
        .. Cases.Select(each => Row($"step-{each.Name}", $"`Step` against code by hand: {each.Title}", 0.9, each.Create, test => (test.Step, test.ByHand))),
        .. Cases.Where(each => each.HasLanes).SelectMany(each => new[]
        {
            Row($"many-{each.Name}", $"`StepMany` against a lane loop by hand: {each.Title}", 0.9, each.Create, test => (test.StepMany!, test.LanesByHand!)),
            Row($"many-step-{each.Name}", $"`StepMany` against `Step`: {each.Title}", 2.5, each.Create, test => (test.StepMany!, test.Step)),
        }),
    ];

    private static Target Row(string name, string title, double least, Func<ParticleCase> create, Func<ParticleCase, (Sweep Ours, Sweep Theirs)> pick) =>
        new(name, title, least, (race, bound) => Compare(race, create(), pick, bound), NoBytes);

    private static Outcome Compare(Race race, ParticleCase test, Func<ParticleCase, (Sweep Ours, Sweep Theirs)> pick, double? bound)
    {
        const int steps = ParticleCase.Particles * ParticleCase.Steps;
        (Func<double[]> ours, Func<double[]> theirs) = (test.Run(pick(test).Ours), test.Run(pick(test).Theirs));
        Outcome outcome = Outcome.Speedup(race.Run(race.Enter(() => ours(), steps), race.Enter(() => theirs(), steps)), "a step", bound);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ours();
        return outcome.Allocating(GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
