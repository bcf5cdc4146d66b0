namespace MskRock.Storage;

/// <summary>Writes and reads a chosen grid, its evidence, and the pairs that the ensemble has added to that.</summary>
internal static class GridSection
{
    public static void Write(WordWriter writer, StepGrid grid, PairedSums? own)
    {
        (GradedSteps steps, SchemeChoice scheme, Evidence evidence) = (grid.Shape, grid.Scheme, grid.Evidence!);
        Array.ForEach<long>([(long)scheme.Method, (long)scheme.Damping, grid.Ramp?.Density ?? 0], writer.Write);
        writer.Write([scheme.OuterSurplus, steps.Start]);
        writer.WriteList(steps.Knots, writer.Write);
        writer.Write(grid.Ramp?.Radii ?? []);
        Array.ForEach(steps.Runs, runs => writer.WriteList(runs, run => Array.ForEach([run.Level, run.Count], writer.Write)));
        Array.ForEach([evidence.Subject, evidence.Findings, evidence.Shortfall], writer.Write);
        writer.Write(evidence.Quantities.Stride);
        writer.WriteList(evidence.Quantities.Names, writer.Write);
        writer.Write([evidence.Tolerances.Relative, evidence.Tolerances.Absolute, .. evidence.Tolerances.Peaks]);
        writer.Write(evidence.Pilot.Words);
        writer.WriteOptional(own, pairs => writer.Write(pairs.Words));
    }

    /// <summary>Sets the pairs of <paramref name="totals"/> too.</summary>
    public static StepGrid Read(WordReader reader, double[] times, EnsembleTotals totals)
    {
        (var method, var damping, long density) = ((Method)reader.Integer(), (NoiseDamping)reader.Integer(), reader.Integer());
        (double surplus, double start, double[] knots) = (reader.Real(), reader.Real(), reader.Reals(reader.Count()));
        reader.Expect(Enum.IsDefined(method) && Enum.IsDefined(damping) && density is >= 0 and <= int.MaxValue && knots.Length > 0);
        ClosingRamp? ramp = density == 0 ? null : new((int)density, reader.Reals(knots.Length));
        StepRun[][] runs = Array.ConvertAll(knots, _ => reader.List(() => new StepRun((int)reader.Integer(), reader.Integer())));
        (string subject, string findings, string shortfall, long stride) = (reader.Text(), reader.Text(), reader.Text(), reader.Integer());
        (int dimension, string[] names) = (totals.State.Means[0].Length, reader.List(reader.Text));
        reader.Expect(stride >= 1 && stride <= dimension && (names.Length == 0 || names.Length == dimension));
        var quantities = new Quantities(times, dimension, (int)stride, totals.Observables.Means[0].Length, names) { Events = totals.Events.Names };
        var tolerances = new Tolerances(reader.Real(), reader.Real(), reader.Reals(quantities.Count));
        var evidence = new Evidence(subject, quantities, tolerances, Sums(), findings, shortfall);
        totals.Pairs = reader.List(Sums).FirstOrDefault();
        return new(new GradedSteps(start, knots, runs), new SchemeChoice(method, damping, surplus), ramp, evidence);

        PairedSums Sums()
        {
            PairedSums sums = quantities.CreateSums();
            reader.Fill(sums.Words);
            return sums;
        }
    }
}
