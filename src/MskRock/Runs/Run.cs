using MskRock.CompilerServices;
using MskRock.Errors;
using MskRock.Grids;

namespace MskRock.Runs;

/// <summary>The checked arguments of a solve, which all of its paths share.</summary>
internal sealed class Run
{
    public Run(Scheme scheme, ReadOnlySpan<double> x0, double t0, double t1, SolverOptions options)
    {
        Require.Vector(x0, scheme.Shape.Dimension, "dimension");
        Require.Finite(t0);
        Require.Finite(t1);
        Require.StepSize(options.StepSize);
        if (t1 <= t0)
        {
            throw Require.OutOfRange(nameof(t1), t1, Require.Text($"a time after t0 = {t0}"));
        }

        double latest = Math.Max(Math.Abs(t0), Math.Abs(t1));
        double smallest = Math.Max(4 * (Math.BitIncrement(latest) - latest), (t1 - t0) / TimeGrid.MostSteps);
        if (!(options.StepSize >= smallest))
        {
            throw Require.OutOfRange("options.StepSize", options.StepSize, Require.Text($"at least {smallest:G3}: it is too small to advance t"));
        }

        if (options.FirstPath < 0)
        {
            throw Require.OutOfRange("options.FirstPath", options.FirstPath, "a path number of 0 or more");
        }

        (Scheme, Options, Start, StartTime) = (scheme, options, x0.ToArray(), t0);
        Times = SaveTimes(t0, t1, options);
        var breakpoints = new BreakpointList(t0, t1, 1_000_000);
        Shape.Breakpoints?.Invoke(breakpoints);
        Grid = Grid.Uniform(new TimeGrid(t0, options.StepSize), Landmark.Of(t0, Times, breakpoints.Times));
    }

    public Scheme Scheme { get; }

    public ProblemShape Shape => Scheme.Shape;

    public SolverOptions Options { get; }

    public double[] Start { get; }

    public double StartTime { get; }

    public Grid Grid { get; }

    /// <summary>The times to record, ending with t1.</summary>
    public double[] Times { get; }

    public bool TracksExtremes => Shape.Review is not null;

    /// <summary>Passes warnings to the user's receiver, or else to standard error.</summary>
    public void Warn(params IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            if (Options.OnWarning is { } receiver)
            {
                receiver(warning);
            }
            else
            {
                Console.Error.WriteLine($"MskRock warning ({Shape.Name}): {warning}");
            }
        }
    }

    private static double[] SaveTimes(double t0, double t1, SolverOptions options)
    {
        List<double> times = [.. options.SaveAt ?? []];
        for (int i = 0; i < times.Count; i++)
        {
            if (!(times[i] >= t0 && times[i] <= t1))
            {
                throw new ArgumentOutOfRangeException(nameof(options), Require.Text(
                    $"SaveAt[{i}] is {times[i]}, outside the interval from {t0} to {t1}. Remove it, or widen the interval."));
            }

            if (i > 0 && times[i] <= times[i - 1])
            {
                throw new ArgumentException(
                    Require.Text($"SaveAt[{i}] is {times[i]}, which is not after {times[i - 1]}. Sort the times and remove repeats."), nameof(options));
            }
        }

        return times.Count > 0 && times[^1] == t1 ? [.. times] : [.. times, t1];
    }
}
