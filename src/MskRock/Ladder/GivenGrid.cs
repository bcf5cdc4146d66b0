namespace MskRock.Ladder;

/// <summary>Puts a run on a grid that was chosen before, perhaps for other parameters.</summary>
internal static class GivenGrid
{
    /// <summary>Whether <see cref="Apply"/> would accept the grid.</summary>
    public static bool Fits(Run run, StepGrid grid) => (SchemeMisfit(run, grid) ?? TimeMisfit(run, grid.Shape)) is null;

    public static Run Apply(Run run, StepGrid grid)
    {
        SolverOptions options = run.Options;
        if ((SchemeMisfit(run, grid) ?? TimeMisfit(run, grid.Shape)) is { } misfit)
        {
            throw new ArgumentException($"Grid {misfit}, or leave Grid out to have another chosen.");
        }

        if (grid.Evidence is { } evidence && evidence.Subject == SubjectOf(run))
        {
            return run.On(grid);
        }

        Quantities quantities = Planner.QuantitiesOf(run, grid.Evidence?.Quantities.Stride ?? 1);
        var tolerances = new Tolerances(options.Tolerance, options.AbsoluteTolerance, new double[quantities.Count]);
        const string doubt = "Grid was chosen for another problem, start, saved times, observables or tolerance, so it is not verified for "
            + "this run. Leave Grid out to have one chosen, or run CheckAccuracy.";
        return run.On(grid.With(new Evidence(SubjectOf(run), quantities, tolerances, quantities.CreateSums(), "", doubt)));
    }

    /// <summary>A digest of all that a pilot's verdict depends on. It holds for any seed.</summary>
    public static string SubjectOf(Run run)
    {
        var (problem, digest, options) = (new ProblemIdentity(), new ParameterDigest(), run.Options);
        run.Shape.Describe?.Invoke(problem);
        problem.Facts.ForEach(fact => digest.Add(fact.Value));
        int observables = options.Observables?.Count ?? 0;
        Array.ForEach([.. run.Start, .. run.Times, options.Tolerance, options.AbsoluteTolerance, observables], digest.Add);

        // Single precision hides the last bits, in which math libraries differ.
        double[][] starts = Probes.OfStarts(run with { Options = options with { Seed = 0 }, IsNoiseless = false });
        Array.ForEach([.. starts.SelectMany(row => row).Select(value => (double)(float)value)], digest.Add);
        digest.Add(run.Scheme.FixedStages.ToString());
        return digest.ToString();
    }

    private static string? SchemeMisfit(Run run, StepGrid grid)
    {
        SchemeChoice scheme = grid.Scheme;
        bool otherDamping = run.Options.NoiseDamping is { } damping && scheme.Method == Method.MskRock && damping != scheme.Damping;
        return (run.Options.NamesMethod && run.Scheme.Method != scheme.Method) || otherDamping
            ? $"was chosen for {scheme.Method} with the {scheme.Damping} damping, but the options name another scheme. Name none"
            : null;
    }

    private static string? TimeMisfit(Run run, GradedSteps steps)
    {
        if (steps.Start != run.StartTime || steps.Knots[^1] != run.Times[^1])
        {
            return Require.Text($"was chosen for the interval from {steps.Start} to {steps.Knots[^1]}, ")
                + Require.Text($"but this run is from {run.StartTime} to {run.Times[^1]}. Use that interval");
        }

        int missed = Array.FindIndex(run.Landmarks, landmark => Array.BinarySearch(steps.Knots, landmark.Time) < 0);
        return missed < 0 ? null
            : Require.Text($"does not land on the {(run.Landmarks[missed].Save >= 0 ? "saved time" : "breakpoint")} ")
                + Require.Text($"{run.Landmarks[missed].Time}. Use the SaveAt and the breakpoints that it was chosen for");
    }
}
