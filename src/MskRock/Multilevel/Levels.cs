namespace MskRock.Multilevel;

/// <summary>Makes the levels around a planned rung, which is number 0. A rung is the same run in every level that it is part of.</summary>
internal sealed class Levels(Kernels kernels, Run planned, long firstCount, CancellationToken cancellation)
{
    private const double RampShortening = 32;
    private readonly Dictionary<(int Rung, bool IsPaired), Level> made = [];
    private SchemeChoice? farBelow;

    /// <summary>Every component and observable, and the events that a judge reads.</summary>
    public Quantities Quantities { get; } = Quantities.Of(planned with { Options = planned.Options with { VerifiedComponents = null } }, maySample: false);

    public IEnumerable<Level> All => made.Values;

    public Level Plain(int number) => Get(number, isPaired: false);

    /// <summary>The rung less the one below.</summary>
    public Level Paired(int number) => Get(number, isPaired: true);

    public Rung RungOf(int number) => number == 0 ? planned.Rung! : number >= -1 ? planned.Rung!.Up(number) : Below(RungOf(number + 1) with { Scheme = farBelow ??= SchemeFarBelow() });

    // Rung.Up(-1) needs steps that come in pairs, as only those of a planned rung do. Further down, a step without a partner stays.
    // A closing ramp serves the spreads of fast modes, and would soon be all the work. So it loses some of its halvings on each rung.
    private static Rung Below(Rung rung) => rung.Tightened(-1) with
    {
        Care = rung.Care,
        Steps = rung.Steps with { Runs = Array.ConvertAll(rung.Steps.Runs, Joined) },
        Ramp = rung.Ramp is { Density: > 1 } ramp ? new(ramp.Density / 2, Array.ConvertAll(ramp.Radii, radius => radius / RampShortening)) : null,
    };

    private static StepRun[] Joined(StepRun[] runs)
    {
        List<StepRun> joined = [];
        double position = 0;
        foreach ((int level, long count) in runs)
        {
            long before = (long)Math.ScaleB(position, level) % 2, pairs = (count - before) / 2;
            StepRun[] parts = [new(level, before), new(level - 1, pairs), new(level, count - before - (2 * pairs))];
            Array.ForEach(Array.FindAll(parts, part => part.Count > 0), part => GradedSteps.Append(joined, part));
            position += Math.ScaleB(count, -level);
        }

        return [.. joined];
    }

    // Two rungs further down, stiff steps still need half of their stages. Implicit ones cost a quarter there, and may take over.
    private SchemeChoice SchemeFarBelow()
    {
        (Rung rung, Tally twin) = (RungOf(-1), Paired(0).Pairs!.Work.Twin);
        double work = twin.MeanRadius * planned.Length > rung.Count ? Work.Of(twin, planned.Scheme, withNoise: true) : 0;
        return rung.Scheme.Candidates(planned.HasRivals, planned.Scheme.MayBeImplicit).FirstOrDefault(
            each => planned.With(each).Scheme is { Jacobian: not null } scheme && twin.Steps * Work.OfAMildStep(scheme) / 4 < work / 2, rung.Scheme);
    }

    private Level Get(int number, bool isPaired)
    {
        if (!made.TryGetValue((number, isPaired), out Level? level))
        {
            ulong seed = planned.Options.Seed ^ (ulong)ParameterDigest.Of([number, isPaired ? 1 : 0]).Hash;
            Run seeded = planned with { Options = planned.Options with { Seed = seed }, Rescue = null, TracksExtremes = false };
            Run On(int rung) => seeded.On(RungOf(rung)) with { Rescue = planned.Rescue is null ? null : seeded.On(RungOf(rung + 1)) };

            // The review of a network reads the extremes of paths that are accurate.
            Run run = On(number) with { TracksExtremes = planned.TracksExtremes && number >= 0 };
            level = new Level(kernels, run, isPaired ? new(On(number - 1), Quantities) : null).SolveUpTo(firstCount, null, cancellation);
            made[(number, isPaired)] = level;
        }

        return level;
    }
}
