namespace MskRock.Storage;

/// <summary>The part of a <see cref="Body"/> that holds a plan, its evidence, and the pairs that an ensemble has added to that.</summary>
internal static class PlanSection
{
    public static Basis Pass(Words words, Basis? own, EnsembleData data)
    {
        Evidence? found = own?.Plan.Evidence;
        Rung rung = Rung(words, own?.Plan.Rung) with { Care = (int)words.Integer(own?.Plan.Rung.Care) };
        (long stride, long maxSteps) = (words.Integer(found?.Pilot.Quantities.Stride), words.Integer(found?.MaxSteps));
        (var doubt, long culprit) = ((Doubt)words.Integer((long?)found?.Doubt), words.Integer(found?.Culprit));
        (bool isNoisy, bool hasLocatedEvents, bool isOld) = (words.Flag(found?.IsNoisy), words.Flag(found?.Tolerances.HasLocatedEvents), words.Flag(own?.IsOld));
        Quantities quantities = QuantitiesOf(data, words.List(found?.Pilot.Quantities.Components, i => (int)words.Integer(i)), stride);
        (double errorPerGap, Tolerances tolerances, string quote) = (words.Real(found?.ErrorPerGap), Tolerances(words, found?.Tolerances, quantities), words.Text(found?.Quote));
        tolerances = tolerances with { HasLocatedEvents = hasLocatedEvents, Molecules = words.Reals(found?.Tolerances.Molecules) };
        PairedSums[] sums = words.List([.. new[] { found?.Pilot, own?.Pairs }.OfType<PairedSums>()], (PairedSums? pairs) =>
        {
            pairs = Sums(words, pairs ?? new(quantities));
            pairs.Lost = words.Integer(pairs.Lost);
            return pairs;
        });
        words.Expect(sums.Length is 1 or 2 && Enum.IsDefined(doubt));
        var evidence = new Evidence(tolerances, sums[0], isNoisy, maxSteps, doubt) { Culprit = (int)culprit, Quote = quote, ErrorPerGap = errorPerGap };
        return new(new(rung, evidence, Identity(words, own?.Plan.Subject)), sums.ElementAtOrDefault(1), isOld);
    }

    public static RunIdentity Identity(Words words, RunIdentity? own) => new(
        words.List(own?.Facts, fact => new Fact(words.Text(fact.Name), words.Text(fact.Value))),
        words.List(own?.TermProbes, row => words.Reals(row)),
        new(words.List(own?.ObservableProbes, row => words.Reals(row))));

    /// <summary>Returns the data with the grid of version 2, which also held the components' names.</summary>
    public static EnsembleData ReadVersion2(Words words, EnsembleData data)
    {
        Rung rung = Rung(words, null);
        (_, _, string shortfall, long stride) = (words.Text(), words.Text(), words.Text(), words.Integer());
        (int dimension, string[] names) = (data.Totals.State.Means[0].Length, words.List<string>(null, words.Text));
        words.Expect(stride >= 1 && stride <= dimension && (names.Length == 0 || names.Length == dimension));
        Quantities quantities = QuantitiesOf(data, [.. Enumerable.Range(0, dimension).Where(i => i % stride == 0)], stride);
        (Tolerances tolerances, PairedSums pilot) = (Tolerances(words, null, quantities), Sums(words, new(quantities)));
        Doubt doubt = shortfall.Length == 0 ? Doubt.OldPass : Doubt.OldShortfall;
        var evidence = new Evidence(tolerances, pilot, IsNoisy: pilot.Count != 1, MaxSteps: 0, doubt) { Quote = shortfall };
        var plan = new Plan(rung, evidence, data.Identity);
        PairedSums? own = words.List<PairedSums>(null, _ => Sums(words, new(quantities))).FirstOrDefault();
        return data with { Plan = plan, Others = [new(plan, own, IsOld: true)], Naming = data.Naming with { Components = names } };
    }

    private static Rung Rung(Words words, Rung? own)
    {
        (var method, var damping) = ((Method)words.Integer((long?)own?.Scheme.Method), (NoiseDamping)words.Integer((long?)own?.Scheme.Damping));
        (long density, double surplus) = (words.Integer(own?.Ramp?.Density ?? 0), words.Real(own?.Scheme.OuterSurplus));
        (double start, double[] knots) = (words.Real(own?.Steps.Start), words.Reals(own?.Steps.Knots));
        words.Expect(Enum.IsDefined(method) && Enum.IsDefined(damping) && density is >= 0 and <= int.MaxValue && knots.Length > 0);
        ClosingRamp? ramp = density == 0 ? null : new((int)density, words.Reals(own?.Ramp!.Radii, knots.Length));
        StepRun[][] runs = [.. knots.Select((_, k) => words.List(own?.Steps.Runs[k], run => new StepRun((int)words.Integer(run.Level), words.Integer(run.Count))))];
        return new(new(start, knots, runs), new(method, damping, surplus), ramp);
    }

    private static Quantities QuantitiesOf(EnsembleData data, int[] components, long stride) =>
        new(data.Times, components, data.Totals.Observables.Means[0].Length, data.Naming.Events.Length, (int)stride);

    private static Tolerances Tolerances(Words words, Tolerances? own, Quantities quantities) =>
        new(words.Real(own?.Relative), words.Real(own?.Absolute), words.Reals(own?.Peaks, quantities.Count));

    private static PairedSums Sums(Words words, PairedSums sums)
    {
        words.Fill(sums.Words);
        return sums;
    }
}
