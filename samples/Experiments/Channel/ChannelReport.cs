using Experiments.Output;
using ScottPlot;

namespace Experiments.Channel;

internal static class ChannelReport
{
    private static readonly Axis Width = new("Channel width δ", LogBase: 2, Reversed: true);

    public static void Write(Report report, string name, IReadOnlyList<ChannelResult> results)
    {
        report.Show(name, new Table<ChannelResult>(
            results,
            new("−log₂ δ", r => r.Setup.Exponent),
            new("Elements", r => r.Elements),
            new("Fast", r => r.FastElements),
            new("ρ_F", r => r.FastRadius, "0.0e0"),
            new("ρ_S", r => r.SlowRadius, "0.0e0"),
            new("ρ", r => r.Radius, "0.0e0"),
            new("s", r => r.Stages),
            new("m", r => r.InnerStages),
            new("SK-ROCK s", r => r.SingleRateStages),
            new("mSK-ROCK (s)", r => r.Seconds, "F3"),
            new("SK-ROCK (s)", r => r.SingleRateSeconds, "F3"),
            new("Speed-up", r => r.SpeedUp, "F2"),
            new("By count", r => r.SpeedUpByCount, "F2"),
            new("Theory", r => r.TheoreticalSpeedUp, "F2"),
            new("L² difference", r => r.Difference, "0.0e0")));

        IEnumerable<(double, double?)> Of(Func<ChannelResult, double> value) => results.Select(r => (r.Setup.Width, (double?)value(r)));
        Chart[] charts =
        [
            new Chart("Speed-up over SK-ROCK", Width, new("Speed-up"))
                .Measured("Measured", Of(r => r.SpeedUp)).Measured("Theory", Of(r => r.TheoreticalSpeedUp))
                .Measured("By count", Of(r => r.SpeedUpByCount)).Guide("25", Of(_ => 25)),
            new Chart("Processor time", Width, new("Seconds", LogBase: 10))
                .Measured("mSK-ROCK", Of(r => r.Seconds)).Measured("SK-ROCK", Of(r => r.SingleRateSeconds)),
            new Chart("Spectral radii", Width, new("Radius", LogBase: 10))
                .Measured("ρ_F", Of(r => r.FastRadius)).Measured("ρ of SK-ROCK", Of(r => r.Radius)).Measured("ρ_S", Of(r => r.SlowRadius)),
            new Chart("Stages", Width, new("Stages", LogBase: 2))
                .Measured("m", Of(r => r.InnerStages)).Measured("s of SK-ROCK", Of(r => r.SingleRateStages)).Measured("s", Of(r => r.Stages)),
            new Chart("Difference between the methods", Width, new("Relative L² norm", LogBase: 10), Alignment.LowerRight)
                .Measured("Measured", Of(r => r.Difference)).Guide("10⁻³", Of(_ => 1e-3)),
            new Chart("Share of fast elements", Width, new("Fast elements / all", LogBase: 10))
                .Measured("", Of(r => (double)r.FastElements / r.Elements)),
        ];
        report.Draw(name, [.. charts.Select(chart => chart.ToPlot())]);

        ChannelResult best = results.MaxBy(r => r.SpeedUp)!;
        report.Say($"Speed-up from {results.Min(r => r.SpeedUp):F2} to {best.SpeedUp:F1}, "
            + $"the best at δ = {Axis.Power(2, -best.Setup.Exponent)}. Largest relative L² difference: {results.Max(r => r.Difference):0.0e0}.");
    }
}
