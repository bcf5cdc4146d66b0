using MskRock.Corpus.Models;

namespace MskRock.Corpus.Checks;

/// <summary>One small ensemble, at the system size that gives the largest species a certain number of molecules.</summary>
/// <param name="KeepsAllPaths">It finished, and no path was lost.</param>
/// <param name="HasWarning">The user would have been told to doubt it.</param>
/// <param name="Runaway">The first mean that ran away, if any did.</param>
/// <param name="Detail">The warnings, or what stopped the solve.</param>
internal sealed record NoisyRun(bool KeepsAllPaths, bool HasWarning, string? Runaway, string Detail)
{
    // Noise may switch a network to another state, so a mean has run away only if it is this many times the largest species' peak,
    // or this many molecules and a tenth of its own peak below zero.
    private const double RunawayGrowth = 1000;
    private const double RunawayDebt = 30;

    public static NoisyRun Of(INetwork network, Reference reference, double molecules, Settings settings)
    {
        int[] species = [.. Enumerable.Range(0, reference.Names.Length).Where(variable => IsSpecies(network, reference.Names[variable]))];
        double largest = species.Select(variable => reference.Peaks[variable]).Where(peak => peak > 0).DefaultIfEmpty(1).Max();
        double size = molecules / largest;
        network.With("SystemSize", size);
        using var clock = new SolveClock(settings.Limit);
        Ensemble ensemble;
        try
        {
            SolverOptions options = settings.Options(reference);
            ensemble = network.SolveEnsemble(network.InitialState, 0, reference.T, settings.Paths, options, clock.Token);
        }
        catch (Exception exception) when (exception is SolverException or OperationCanceledException)
        {
            return new NoisyRun(false, true, null, exception is SolverException ? exception.Message : "Timed out.");
        }

        string? Runaway(int variable)
        {
            // A species with an assignment rule is no component, and its mean does not follow from those of the components.
            int component = network.Species().IndexOf(reference.Names[variable]);
            double floor = (size * (Math.Min(0, reference.Values[variable].Min()) - (reference.Peaks[variable] / 10))) - RunawayDebt;
            return component < 0 ? null : ensemble.Times.Select((_, time) => size * ensemble.Mean(time)[component])
                .Where(mean => !(mean >= floor && mean <= RunawayGrowth * molecules))
                .Select(mean => $"{reference.Names[variable]} has a mean of {mean:G3} molecules.")
                .LastOrDefault();
        }

        string? runaway = ensemble.FailedPaths == settings.Paths
            ? null
            : species.Select(Runaway).FirstOrDefault(found => found is not null);

        // Most models get the note on rare species at these sizes, and it tells nobody of a runaway.
        string[] warnings = [.. ensemble.Warnings.Where(warning => !warning.Contains("poor model of rare", StringComparison.Ordinal))];
        return new NoisyRun(ensemble.FailedPaths == 0, warnings.Length > 0, runaway, string.Join(' ', warnings));
    }

    public override string ToString() => $"{Runaway} {Detail}".Trim();

    /// <summary>Only a species has a concentration.</summary>
    private static bool IsSpecies(INetwork network, string name)
    {
        try
        {
            network.AtStart($"[{name}]");
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
