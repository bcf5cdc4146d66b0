namespace MskRock.Storage;

/// <summary>Writes and reads a plan, its evidence, and the pairs that an ensemble has added to that.</summary>
internal static class PlanSection
{
    public static void Write(WordWriter writer, Basis basis)
    {
        (Rung rung, Evidence evidence) = (basis.Plan.Rung, basis.Plan.Evidence);
        (Quantities quantities, Tolerances tolerances) = (evidence.Pilot.Quantities, evidence.Tolerances);
        writer.WriteIntegers((long)rung.Scheme.Method, (long)rung.Scheme.Damping, rung.Ramp?.Density ?? 0);
        writer.Write([rung.Scheme.OuterSurplus, rung.Steps.Start]);
        writer.WriteList(rung.Steps.Knots, writer.Write);
        writer.Write(rung.Ramp?.Radii ?? []);
        Array.ForEach(rung.Steps.Runs, runs => writer.WriteList(runs, run => writer.WriteIntegers(run.Level, run.Count)));
        writer.WriteIntegers(rung.Care, quantities.Stride, evidence.MaxSteps, (long)evidence.Doubt, evidence.Culprit);
        Array.ForEach([evidence.IsNoisy, tolerances.HasLocatedEvents, basis.IsOld], flag => writer.Write(flag ? 1 : 0));
        writer.WriteList(quantities.Components, component => writer.Write(component));
        writer.Write([evidence.ErrorPerGap, tolerances.Relative, tolerances.Absolute, .. tolerances.Peaks]);
        writer.Write(evidence.Quote);
        writer.WriteList(tolerances.Molecules, writer.Write);
        writer.WriteList<PairedSums>(basis.Pairs is null ? [evidence.Pilot] : [evidence.Pilot, basis.Pairs], pairs =>
        {
            writer.Write(pairs.Words);
            writer.Write(pairs.Lost);
        });
        IdentitySection.Write(writer, basis.Plan.Subject);
    }

    public static Basis Read(WordReader reader, EnsembleData data)
    {
        Rung rung = ReadRung(reader) with { Care = (int)reader.Integer() };
        (long stride, long maxSteps, var doubt, long culprit) = (reader.Integer(), reader.Integer(), (Doubt)reader.Integer(), reader.Integer());
        (bool isNoisy, bool hasLocatedEvents, bool isOld) = (reader.Integer() != 0, reader.Integer() != 0, reader.Integer() != 0);
        Quantities quantities = QuantitiesOf(data, reader.List(() => (int)reader.Integer()), stride);
        (double errorPerGap, Tolerances tolerances, string quote) = (reader.Real(), ReadTolerances(reader, quantities), reader.Text());
        tolerances = tolerances with { HasLocatedEvents = hasLocatedEvents, Molecules = reader.Reals(reader.Count()) };
        PairedSums[] sums = reader.List(() =>
        {
            PairedSums pairs = Sums(reader, quantities);
            pairs.Lost = reader.Integer();
            return pairs;
        });
        reader.Expect(sums.Length is 1 or 2 && Enum.IsDefined(doubt));
        var evidence = new Evidence(tolerances, sums[0], isNoisy, maxSteps, doubt) { Culprit = (int)culprit, Quote = quote, ErrorPerGap = errorPerGap };
        return new(new(rung, evidence, IdentitySection.Read(reader)), sums.ElementAtOrDefault(1), isOld);
    }

    /// <summary>Returns the data with the grid of version 2, which also held the components' names.</summary>
    public static EnsembleData ReadVersion2(WordReader reader, EnsembleData data)
    {
        Rung rung = ReadRung(reader);
        (_, _, string shortfall, long stride) = (reader.Text(), reader.Text(), reader.Text(), reader.Integer());
        (int dimension, string[] names) = (data.Totals.State.Means[0].Length, reader.List(reader.Text));
        reader.Expect(stride >= 1 && stride <= dimension && (names.Length == 0 || names.Length == dimension));
        Quantities quantities = QuantitiesOf(data, [.. Enumerable.Range(0, dimension).Where(i => i % stride == 0)], stride);
        (Tolerances tolerances, PairedSums pilot) = (ReadTolerances(reader, quantities), Sums(reader, quantities));
        Doubt doubt = shortfall.Length == 0 ? Doubt.OldPass : Doubt.OldShortfall;
        var evidence = new Evidence(tolerances, pilot, IsNoisy: pilot.Count != 1, MaxSteps: 0, doubt) { Quote = shortfall };
        var plan = new Plan(rung, evidence, data.Identity);
        PairedSums? own = reader.List(() => Sums(reader, quantities)).FirstOrDefault();
        return data with { Plan = plan, Others = [new(plan, own, IsOld: true)], Naming = data.Naming with { Components = names } };
    }

    private static Rung ReadRung(WordReader reader)
    {
        (var method, var damping, long density) = ((Method)reader.Integer(), (NoiseDamping)reader.Integer(), reader.Integer());
        (double surplus, double start, double[] knots) = (reader.Real(), reader.Real(), reader.Reals(reader.Count()));
        reader.Expect(Enum.IsDefined(method) && Enum.IsDefined(damping) && density is >= 0 and <= int.MaxValue && knots.Length > 0);
        ClosingRamp? ramp = density == 0 ? null : new((int)density, reader.Reals(knots.Length));
        StepRun[][] runs = Array.ConvertAll(knots, _ => reader.List(() => new StepRun((int)reader.Integer(), reader.Integer())));
        return new(new(start, knots, runs), new(method, damping, surplus), ramp);
    }

    private static Quantities QuantitiesOf(EnsembleData data, int[] components, long stride) =>
        new(data.Times, components, data.Totals.Observables.Means[0].Length, data.Naming.Events.Length, (int)stride);

    private static Tolerances ReadTolerances(WordReader reader, Quantities quantities) => new(reader.Real(), reader.Real(), reader.Reals(quantities.Count));

    private static PairedSums Sums(WordReader reader, Quantities quantities)
    {
        var sums = new PairedSums(quantities);
        reader.Fill(sums.Words);
        return sums;
    }
}
