using MskRock.Cli.Messages;
using MskRock.Cli.Running;

namespace MskRock.Cli.Tests;

public sealed class LargeJobTests : Workspace
{
    private const string Forecast = "warning: This will take about ";

    // The means alone are 24 terabytes.
    [Fact]
    public void AStudyThatCannotFitIsRefusedBeforeItStarts() =>
        Refuses("run births.ant --until 1 --points 1e6 --sweep k=lin:1:2:1e6", "at 1,000,000 times in 1,000,000 runs needs about");

    // No machine brings these under years, so no assertion depends on its speed.
    [Theory]
    [InlineData("--until 10 --step 1e-12 --paths 9e15", "years. It has 9e15 paths of 1e13 steps. Lower --paths or --until, or raise --step.")]
    [InlineData("--until 10 --paths 9e15", "years. It has 9e15 paths of ")]
    [InlineData("--until 1e300 --method second-order", "years. That is the least for one path")]
    public void ALongRunSaysSoBeforeItStarts(string options, string expected)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Reply reply = Try($"run births.ant {options}", cancellation: stop.Token, error: new Tripwire(Forecast, stop.Cancel));
        Assert.Equal(130, reply.Status);
        Assert.Contains(expected, reply.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--system-size 1e30")]
    [InlineData("--system-size 1e15 --paths 1e6")]
    public void NoTrialHoldsUpTheWarningOfEndlessJumps(string options)
    {
        File.WriteAllText("source.ant", "=> X; 3; X = 0");
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        Reply reply = Try($"run source.ant --until 1 --kinetics jump {options}", cancellation: stop.Token, error: new Tripwire("warning: ", stop.Cancel));
        Assert.Contains("will take", reply.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AForecastChangesNoResult()
    {
        using var expected = new StringWriter();
        new Births().SolveEnsemble([0, 6, 12], 0, 0.1, 100_000, new() { SaveAt = [0], OnWarning = _ => { } }).WriteCsv(expected, Births.Species);
        Reply reply = Run("run births.ant --until 0.1 --points 2 --paths 1e5 --csv -");
        Assert.Equal(expected.ToString(), reply.Output);
    }

    [Theory]
    [InlineData(1e-5, 0, Forecast + "3.5 days.")]
    [InlineData(0.1, 0, "")]
    [InlineData(0.1, 20, Forecast + "20 minutes.")]
    public void OtherwiseProgressTells(double inThreeSeconds, int derivatives, string expected)
    {
        var clock = new Clock();
        using var error = new StringWriter();
        using var lookout = LookoutOn(clock, error, derivatives);
        foreach (int report in new[] { 1, 2, 3 })
        {
            clock.Seconds += 3;
            lookout.Report(report * inThreeSeconds);
        }

        clock.Alarm!(null);
        Assert.Equal(expected, error.ToString().Split(" To shorten")[0]);
        Assert.InRange(error.ToString().Count('\n'), 0, 1);
    }

    [Fact]
    public void OneStallRaisesNoAlarm()
    {
        var clock = new Clock();
        using var error = new StringWriter();
        using var lookout = LookoutOn(clock, error);
        foreach (double fraction in new[] { 0.2, 0.20001, 0.4, 1 })
        {
            clock.Seconds += 3;
            lookout.Report(fraction);
        }

        Assert.Empty(error.ToString());
    }

    [Fact]
    public void ARunWithoutProgressIsNotSilent()
    {
        var clock = new Clock();
        using var error = new StringWriter();
        using var lookout = LookoutOn(clock, error);
        clock.Alarm!(null);
        Assert.Contains("may take long", error.ToString(), StringComparison.Ordinal);
    }

    private static Lookout LookoutOn(Clock clock, TextWriter error, int derivatives = 0) => new(
        new Experiment
        {
            Until = 1,
            Paths = 1000,
            Options = new() { StepSize = 0.1 },
            SystemSize = null,
            Settings = [],
            Study = Study.OfOneRun,
            Species = [],
            AsConcentrations = false,
        },
        new Terminal(TextWriter.Null, error, IsInteractive: false) { OutputBytes = Stream.Null },
        clock)
    { Derivatives = derivatives };

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public TimerCallback? Alarm { get; private set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(Alarm = callback, state, Timeout.InfiniteTimeSpan, period);
    }

    private sealed class Tripwire(string start, Action trip) : StringWriter
    {
        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            if (value?.StartsWith(start, StringComparison.Ordinal) == true)
            {
                trip();
            }
        }
    }
}
