using System.Text.Json;
using Experiments.Output;

namespace Experiments.Channel;

/// <summary>Section 5.4 of the paper: both methods for each width of the channel.</summary>
internal static class ChannelExperiment
{
    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>Each result is saved as it comes, so that a run of hours can be stopped, or shared out, and then resumed.</summary>
    public static void Run(Report report, IReadOnlyList<ChannelSetup> setups, bool resume)
    {
        List<ChannelResult> results = report.WithProgress("Narrow channel", progress =>
        {
            double total = setups.Sum(Work), done = 0;
            List<ChannelResult> measured = [];
            foreach (ChannelSetup setup in setups)
            {
                string file = report.PathOf("runs", $"{Name(setup)}-k{setup.Exponent}-steps{setup.Steps}-seed{setup.Seed}.json");
                measured.Add((resume ? Load(file) : null) ?? Measure(setup, file, part => progress((done + part * Work(setup)) / total)));
                progress((done += Work(setup)) / total);
            }

            return measured;
        });
        ChannelReport.Write(report, Name(setups[0]), results);
    }

    private static string Name(ChannelSetup setup) => $"channel-{setup.Noise.ToString().ToLowerInvariant()}-{setup.MeshSize}";

    // SK-ROCK's stages grow as the inverse of the smallest element; the rest takes about as long as a few runs without refinement.
    private static double Work(ChannelSetup setup) => 20 + setup.MeshSize / setup.Width;

    private static ChannelResult Measure(ChannelSetup setup, string file, Action<double> progress)
    {
        ChannelResult result = ChannelComparison.Run(setup, progress);
        File.WriteAllText(file, JsonSerializer.Serialize(result, Json));
        return result;
    }

    private static ChannelResult? Load(string file)
    {
        try
        {
            return File.Exists(file) ? JsonSerializer.Deserialize<ChannelResult>(File.ReadAllText(file), Json) : null;
        }
        catch (JsonException)
        {
            // The run was stopped while it wrote the file, so that width is measured again.
            return null;
        }
    }
}
