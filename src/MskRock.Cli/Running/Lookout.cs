using MskRock.Cli.Messages;
using MskRock.Ladder;

namespace MskRock.Cli.Running;

/// <summary>Says, once, that a job will be long: from a forecast, or else from its progress. It does so on a terminal or not.</summary>
internal sealed class Lookout : IDisposable
{
    /// <summary>The seconds from which a job is long.</summary>
    public const double WorthTelling = 600;

    // Progress comes in bursts, so its rate is taken over some seconds.
    private const double ShortestBaseline = 2, Patience = 5;

    private readonly Terminal terminal;
    private readonly TimeProvider clock;
    private readonly double firstSteadyFraction;
    private readonly long start;
    private readonly ITimer timer;
    private readonly Lock gate = new();
    private (double Seconds, double Fraction)? first;
    private (double At, double Left) latest;
    private bool knowsPace, isDone;

    public Lookout(Experiment experiment, Terminal terminal, TimeProvider clock)
    {
        (this.terminal, this.clock, start) = (terminal, clock, clock.GetTimestamp());

        // Nobody knows how long the choice of steps takes, so its share of the first run's progress tells nothing.
        firstSteadyFraction = experiment.Options.StepSize == 0 ? Planner.ShareOfProgress / experiment.Study.Runs : 0;
        timer = clock.CreateTimer(_ => AdmitIgnorance(), null, TimeSpan.FromSeconds(Patience), Timeout.InfiniteTimeSpan);
    }

    /// <summary>The parameters to differentiate by after the run. Each solves its paths twice more.</summary>
    public int Derivatives { get; init; }

    public void Expect(double seconds, string advice)
    {
        lock (gate)
        {
            knowsPace = true;
            if (seconds > WorthTelling && !isDone)
            {
                isDone = true;
                terminal.Warn($"This will take about {Wording.Duration(seconds)}. {advice}");
            }
        }
    }

    /// <summary>Takes the fraction of all runs that is done.</summary>
    public void Report(double fraction)
    {
        lock (gate)
        {
            if (fraction <= firstSteadyFraction)
            {
                return;
            }

            double now = clock.GetElapsedTime(start).TotalSeconds;
            (double since, double from) = first ??= (now, fraction);
            if (now - Math.Max(since, latest.At) >= ShortestBaseline && fraction > from)
            {
                // One stall, as for a compilation, can make any job look endless. So two estimates in a row must agree.
                double left = (1 - fraction + (2 * Derivatives)) * (now - since) / (fraction - from);
                Expect(Math.Min(left, latest.Left), $"To shorten it, lower --paths or --until{(Derivatives > 1 ? ", or give --sensitivity fewer ids" : "")}.");
                latest = (now, left);
            }
        }
    }

    /// <summary>Says no more: the job has ended, or the library has told of its length.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDone = true;
            timer.Dispose();
        }
    }

    private void AdmitIgnorance()
    {
        lock (gate)
        {
            if (!knowsPace && !isDone && first is null)
            {
                terminal.Say($"After {Patience} seconds it is too early to tell the time needed, so this may take long. "
                    + "A lower --until or fewer --points would shorten it.");
            }
        }
    }
}
