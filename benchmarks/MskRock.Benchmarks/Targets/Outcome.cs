using MskRock.Benchmarks.Reports;
using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Targets;

/// <summary>The measured cells of a row of the targets table. <paramref name="Met"/> is null where nothing is judged.</summary>
internal sealed record Outcome(string Ours, string Baseline, string Result, bool? Met)
{
    public static Outcome Skipped(string reason) => new("", "", $"skipped: {reason}", null);

    /// <summary>How many times as fast the first contender is as the second: the median of the rounds' ratios, and their range.</summary>
    public static Outcome Speedup(double[][] samples, string unit, double? target)
    {
        double[] ratios = [.. samples[0].Zip(samples[1], (ours, theirs) => theirs / ours)];
        double ratio = Race.Median(ratios);
        string range = $"{Markdown.Digits(ratios.Min())} to {Markdown.Digits(ratios.Max())}";
        return Of(samples, unit, $"**{Markdown.Digits(ratio)}×** ({range})", target is null ? null : ratio >= target);
    }

    /// <summary>Adds the bytes that were allocated, of which a step may take none.</summary>
    public Outcome Allocating(long bytes) => this with { Result = $"{Result}, {bytes} B", Met = Met & (bytes == 0) };

    public static Outcome Of(double[][] samples, string unit, string result, bool? met) =>
        new($"{Markdown.Time(Race.Median(samples[0]))} {unit}", $"{Markdown.Time(Race.Median(samples[1]))} {unit}", result, met);
}
