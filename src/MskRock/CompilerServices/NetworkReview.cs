using System.Globalization;

namespace MskRock.CompilerServices;

/// <summary>The rate of a reaction, by its id.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate double ReactionRate(string id, double t, ReadOnlySpan<double> x);

/// <summary>Looks at a network's finished run for species that ran away, and for species too rare for its equation.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NetworkReview
{
    internal const string PoorModel = "The Langevin equation is a poor model of rare species";
    internal const string Remedy =
        "Shorter steps do not help. If amounts do not count molecules, set SystemSize. Otherwise use Kinetics.Jump, or Kinetics.Hybrid if other species are abundant.";

    // Ordinary noise goes below zero with an exponential tail of about half a molecule, so no number of paths reaches this depth.
    private const double NoiseDepth = 20;

    // Beyond that, a path may dip by this share of the species' peak, as after a stiff step, and its mean by this share of
    // its largest mean.
    private const double ShareOfPeak = 0.1, ShareOfMean = 0.02;

    // Depths below this share of the largest species are rounding.
    private const double Rounding = 1e-9;

    // No real system grows to this size, which is over a million moles.
    private const double MostMolecules = 1e30;

    private const int MostNames = 5;

    private readonly IReadOnlyList<string> species;
    private readonly (int Component, string Event)[] setters;
    private readonly ILookup<int, (string Reaction, double Coefficient)> changes;

    /// <param name="species">The components of the state.</param>
    /// <param name="reactions">Each reaction's id with what it adds to the components, such as "infect,0:-1,1:1".</param>
    /// <param name="setters">The components that events may take below zero, each with one such event.</param>
    public NetworkReview(IReadOnlyList<string> species, IEnumerable<string> reactions, (int Component, string Event)[]? setters = null)
    {
        (this.species, this.setters) = (species, setters ?? []);
        changes = reactions.Select(reaction => reaction.Split(','))
            .SelectMany(words => words.Skip(1), (words, change) => (Reaction: words[0], Change: change.Split(':')))
            .ToLookup(
                each => int.Parse(each.Change[0], CultureInfo.InvariantCulture),
                each => (each.Reaction, double.Parse(each.Change[1], CultureInfo.InvariantCulture)));
    }

    /// <summary>The populations that some reaction reads and does not use up.</summary>
    public int[] Catalysts { get; init; } = [];

    /// <summary>The populations whose deficit some reaction counts as zero.</summary>
    public int[] Clamped { get; init; } = [];

    /// <summary>The populations that triggers read.</summary>
    public int[] Watched { get; init; } = [];

    /// <summary>The components that an event changes anew each time that noise recrosses its threshold, each with that event.</summary>
    public (int Component, string Event)[] Recounted { get; init; } = [];

    /// <summary>The amount of one molecule of each component, or zero if it counts none.</summary>
    public double[] Molecules(double systemSize) => [.. species.Select((_, i) => changes.Contains(i) ? 1 / systemSize : 0)];

    /// <summary>At most one warning of each kind.</summary>
    /// <param name="run">The run.</param>
    /// <param name="initialState">The model's own. A species that starts below zero there is no population.</param>
    /// <param name="systemSize">The molecules in a unit of substance; infinite without noise.</param>
    /// <param name="rate">Evaluates the reactions.</param>
    /// <param name="idle">A sentence on each value that was set and has no effect.</param>
    public IEnumerable<Warning> Warnings(RunSummary run, double[] initialState, double systemSize, ReactionRate rate, IEnumerable<string> idle)
    {
        if (string.Join(' ', idle) is { Length: > 0 } unused)
        {
            yield return new(WarningCode.IdleValue, unused);
        }

        int[] populations = [.. changes.Select(each => each.Key).Where(i => initialState[i] >= 0).Order()];
        bool isNoisy = double.IsFinite(systemSize);
        string runaway = $"{Fallen(run, populations, systemSize, rate)} {(isNoisy ? Exploded(run, populations, systemSize) : null)}".Trim();
        if (runaway.Length > 0)
        {
            yield return new(WarningCode.Runaway, runaway);
        }

        if (isNoisy && Rare(run, populations, systemSize) is { } rare)
        {
            yield return new(WarningCode.RareSpecies, rare);
        }

        foreach ((int i, string name) in Recounted.Where(each => isNoisy && run.Highest[each.Component] > run.Lowest[each.Component]).Take(1))
        {
            yield return new(WarningCode.Recrossings, $"The event {name} changes {species[i]} again whenever noise recrosses its threshold, and shorter steps "
                + "see more of those crossings. If it should act once on each passage, arm it with another event, at a threshold that lies well apart.");
        }
    }

    private string? Fallen(RunSummary run, int[] populations, double systemSize, ReactionRate rate)
    {
        double slack = (NoiseDepth / systemSize) + (Rounding * populations.Select(i => run.Highest[i]).Append(0).Max());
        bool HasFallen(int i) => run.Lowest[i] < -slack - (ShareOfPeak * Math.Max(0, run.Highest[i]))
            || run.Means.Min(mean => mean[i]) < -slack - (ShareOfMean * Math.Max(0, run.Means.Max(mean => mean[i])));
        if (populations.Where(HasFallen).OrderBy(i => run.Lowest[i]).ToArray() is not [int deepest, .. int[] others])
        {
            return null;
        }

        (string name, bool isNoisy, var culprit) = (species[deepest], double.IsFinite(systemSize), Culprit(run, deepest, rate));
        return Require.Text($"{name} fell to {run.Lowest[deepest]:G3}, far below zero, so the result may be wrong. ")
            + (others.Length > 0 ? $"So did {List(others)}. " : "")
            + string.Concat(setters.Where(each => each.Component == deepest)
                .Select(each => $"Check what the event {each.Event} sets it to. "))
            + (isNoisy && !culprit.StillTakes && Catalysts.Intersect(populations).Where(i => i != deepest && run.Lowest[i] < 0).ToArray() is [_, ..] catalysts
                ? $"Noise took {List(catalysts)} below zero, which can run a reaction backwards. A step that is too long can overshoot too."
                : $"The reaction {culprit.Reaction} takes most from {name}. "
                    + $"Check that its law stops when {name} runs out; if it does, use a smaller StepSize or Tolerance.")
            + (isNoisy ? " Under Kinetics.Jump and Kinetics.Hybrid no population falls below zero." : "");
    }

    private string? Exploded(RunSummary run, int[] populations, double systemSize) =>
        populations.Where(i => systemSize * run.Highest[i] > MostMolecules && run.Highest[i] > 2 * run.Lowest[i]).ToArray() is [_, ..] grown
            ? Require.Text($"{List(grown)} grew past {MostMolecules:0e0} molecules. ")
                + "Check whether a species that limits this growth can die out, or end earlier."
            : null;

    private string? Rare(RunSummary run, int[] populations, double systemSize)
    {
        var rarity = new Rarity(run, systemSize);
        int[] seeds = rarity.Seeds(populations, Catalysts), coarse = [.. Watched.Intersect(populations).Where(rarity.IsCoarse)];
        int[] rare = [.. seeds.Union(populations.Where(i => rarity.IsClipped(i, Clamped.Contains(i)))).Union(coarse)];
        return rare.Length == 0 ? null
            : $"{PoorModel}, and {List(rare)} had so few molecules that the result may be wrong. "
                + (seeds.Length > 0 ? $"Whether {species[seeds[0]]} runs out may decide a path's fate. " : "")
                + (coarse.Length > 0 ? $"Whole molecules would pass a threshold on {species[coarse[0]]} at other times. " : "")
                + Remedy;
    }

    private string List(int[] components) => string.Join(", ", components.Take(MostNames).Select(i => species[i]))
        + (components.Length > MostNames ? Require.Text($" and {components.Length - MostNames} more") : "");

    /// <summary>The reaction that lowers a species fastest at its lowest value, or else one that could have overshot from above.</summary>
    private (string Reaction, bool StillTakes) Culprit(RunSummary run, int component, ReactionRate rate)
    {
        int saved = Enumerable.Range(0, run.Times.Length).MinBy(time => run.Means[time][component]);
        double[] atLowest = [.. run.Means[saved]];
        atLowest[component] = run.Lowest[component];
        double Effect((string Reaction, double Coefficient) change, double[] x) =>
            change.Coefficient * rate(change.Reaction, run.Times[saved], x) is var effect and < 0 ? effect : 0;
        (string Reaction, double Coefficient) worst = changes[component].MinBy(change => (Effect(change, atLowest), Effect(change, run.Highest), change.Coefficient));
        return (worst.Reaction, worst.Coefficient < 0 && Effect(worst, atLowest) < 0);
    }
}
