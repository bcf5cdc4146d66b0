using System.Text.Json;

namespace MskRock.Corpus.Models;

/// <summary>The means and spreads of one model's amounts, which no Langevin solver made: a line of noise/reference.jsonl.</summary>
/// <param name="Id">The model's number in BioModels.</param>
/// <param name="Kind">"lna" for the linear noise approximation at abundant molecules, or "ssa" for exact jumps at rare ones.</param>
/// <param name="Times">The saved times.</param>
/// <param name="SystemSize">The molecules in a unit of substance.</param>
/// <param name="Names">The species.</param>
/// <param name="Peaks">The largest amount of each without noise.</param>
/// <param name="Means">Each one's means at those times.</param>
/// <param name="Spreads">Its standard deviations.</param>
/// <param name="Start">For jumps, the amounts rounded to whole molecules.</param>
/// <param name="MeanErrors">For jumps, the standard errors of the means.</param>
/// <param name="SpreadErrors">And of the spreads.</param>
/// <param name="Paths">For jumps, the paths behind them.</param>
internal sealed record NoisyReference(
    int Id, string Kind, double[] Times, double SystemSize, string[] Names, double[] Peaks, double[][] Means, double[][] Spreads,
    double[]? Start, double[][]? MeanErrors, double[][]? SpreadErrors, int? Paths)
{
    public bool IsAbundant => Kind == "lna";

    /// <summary>By how much a tolerance lets the means of one of the <see cref="Names"/> be off.</summary>
    public double ForMeans(int k, double tolerance) => tolerance * Means[k].Select(Math.Abs).Concat(Spreads[k]).Append(1e-3 * Peaks[k]).Max();

    public double ForSpreads(int k, double tolerance) => 5 * tolerance * Spreads[k].Max();

    /// <summary>Sets a model's system size, and returns its start and the component of each of the <see cref="Names"/>.</summary>
    public (double[] Start, int[] Components) Prepare(INetwork network)
    {
        network.With("SystemSize", SystemSize);
        int[] components = [.. Names.Select(name => network.Species().IndexOf(name))];
        double[] start = network.InitialState.ToArray();
        for (int k = 0; k < Start?.Length; k++)
        {
            start[components[k]] = Start[k];
        }

        return (start, components);
    }

    public static List<NoisyReference> ReadAll() => [.. File.ReadLines(Path.Combine(Repository.Suites, "noise", "reference.jsonl"))
        .Select(line => JsonSerializer.Deserialize<NoisyReference>(line, JsonSerializerOptions.Web)!)];
}
