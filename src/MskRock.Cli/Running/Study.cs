using MskRock.Cli.Compiling;
using MskRock.Cli.Messages;

namespace MskRock.Cli.Running;

internal enum Spacing
{
    Listed,
    Linear,
    Logarithmic,
}

/// <summary>The values that one --sweep gives to an id.</summary>
internal sealed record Sweep(string Name, double[] Values, Spacing Spacing)
{
    public Setting First => new(Name, Values[0]);
}

/// <summary>A run for each combination of some sweeps' values. Runs are numbered so that the last sweep changes fastest.</summary>
internal sealed record Study(Sweep[] Sweeps)
{
    public static Study OfOneRun { get; } = new([]);

    public bool IsSwept => Sweeps.Length > 0;

    public int Runs => Sweeps.Aggregate(1, (runs, sweep) => runs * sweep.Values.Length);

    /// <summary>The places of the sweeps that have more than one value, and so can be the axis of a plot.</summary>
    public int[] Axes => [.. Enumerable.Range(0, Sweeps.Length).Where(k => Sweeps[k].Values.Distinct().Skip(1).Any())];

    public Setting[] SettingsOf(int run)
    {
        var settings = new Setting[Sweeps.Length];
        for (int k = Sweeps.Length - 1; k >= 0; k--)
        {
            (run, int place) = Math.DivRem(run, Sweeps[k].Values.Length);
            settings[k] = new(Sweeps[k].Name, Sweeps[k].Values[place]);
        }

        return settings;
    }

    /// <summary>What starts a message about one run, such as "k = 1, n = 2: "; nothing if there is no sweep.</summary>
    public string PrefixOf(int run) =>
        IsSwept ? string.Join(", ", SettingsOf(run).Select(setting => $"{setting.Name} = {Wording.Number(setting.Value)}")) + ": " : "";
}
