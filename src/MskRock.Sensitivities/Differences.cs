using MskRock.CompilerServices;
using MskRock.Ensembles;

namespace MskRock.Sensitivities;

/// <summary>A run under one value of a parameter.</summary>
/// <param name="Solve">Solves so many paths with some options.</param>
/// <param name="Observables">They may read the parameter too.</param>
internal sealed record Variant(Func<long, SolverOptions, Ensemble> Solve, IReadOnlyList<StateFunction> Observables);

/// <summary>
/// Central differences in one parameter, path by path. Both sides replay an ensemble's paths on its grid, so they share their noise and
/// their steps. The first paths are also solved with a wider difference, and on a neighbouring rung.
/// </summary>
internal sealed class Differences
{
    // One path in so many measures the bias, which adds a fifth to the work.
    private const long CheckedShare = 8, FewestChecked = 32;

    // A share of a molecule that is only the rounding of an amount.
    private const double Rounding = 1e-6;

    // Across a leap, twice the step gives half the slope. A smooth mean whose slope changes by this share is as poorly known.
    private const double MostBend = 1.0 / 3;
    private readonly Ensemble ensemble;
    private readonly SolverOptions options;
    private readonly Dictionary<int, Variant> variants;
    private readonly int dimension, width;
    private bool isRounded;
    private string? misfit;

    /// <param name="ensemble">The run at the parameter's own value.</param>
    /// <param name="parameter">What to move.</param>
    /// <param name="options">The options of that run. Their progress is that of this work.</param>
    /// <param name="variantAt">Gives the run under another value.</param>
    public Differences(Ensemble ensemble, Parameter parameter, SolverOptions options, Func<double, Variant> variantAt)
    {
        (this.ensemble, Parameter, this.options, dimension) = (ensemble, parameter, options, ensemble.Names.Count);
        variants = ((int[])[-2, -1, 1, 2]).ToDictionary(steps => steps, steps => variantAt(ValueAt(steps)));
        width = dimension + variants[1].Observables.Count;
        (Slopes, ToWider, ToOtherRung) = (new(ensemble.Times.Count, width), new(ensemble.Times.Count, width), new(ensemble.Times.Count, width));
        try
        {
            foreach (PathRange block in new PathRange(0, Paths).Blocks(ensemble.Times.Count, width))
            {
                AddBlock(block.First, block.Count);
                options.Progress?.Report((double)block.End / Paths);
            }
        }
        catch (MisfitException exception)
        {
            misfit = exception.Message;
            Array.ForEach([Slopes, ToWider, ToOtherRung], moments => moments.Clear());
        }
    }

    public Parameter Parameter { get; }

    /// <summary>The differences of the components and then the observables, each divided by that of the parameter.</summary>
    public RunningMoments Slopes { get; }

    /// <summary>Their gaps to those over twice the step.</summary>
    public RunningMoments ToWider { get; }

    /// <summary>Their gaps to those on the other rung.</summary>
    public RunningMoments ToOtherRung { get; }

    /// <summary>The rung below is cheaper. But fixed steps take the one above, since saved times may cut longer steps to the same length.</summary>
    public int OtherRung => ensemble.Grid is null ? 1 : -1;

    public Derivatives OfState => new(this, ..dimension);

    public Derivatives OfObservables => new(this, dimension..);

    private long Paths => ensemble.Paths + ensemble.FailedPaths;

    private long Checked => Math.Min(Paths, Math.Max(FewestChecked, Paths / CheckedShare));

    public IEnumerable<Warning> Findings()
    {
        string name = Parameter.Name;
        if (misfit is not null)
        {
            yield return new(WarningCode.Undefined, $"There is no derivative for {name}, since runs with other values cannot share their steps. The grid {misfit}. Set StepSize.");
        }
        else if (Slopes.Count < Paths)
        {
            yield return new(WarningCode.LostPaths, Require.Text($"{Paths - Slopes.Count:N0} of {Paths:N0} paths failed when {name} was moved, and are left out. ")
                + "That may bias its derivatives.");
        }

        if (ToWider.Count > 1 && Enumerable.Range(0, width).Any(Bends))
        {
            yield return new(WarningCode.Undefined, $"A mean leaps or bends sharply as {name} moves, so it may have no derivative there, and the bias is no bound. "
                + "Give it a smaller Step.");
        }

        if (isRounded)
        {
            yield return new(WarningCode.RoundedStart, $"Moving {name} moves a start by a part of a molecule, which is rounded off. "
                + "So its derivatives may be far off. Give it a step of whole molecules.");
        }
    }

    private static void Add(RunningMoments moments, double[][] rows)
    {
        moments.Count++;
        foreach ((int time, double[] row) in rows.Index())
        {
            moments.Add(time, row);
        }
    }

    private static void AddGaps(RunningMoments gaps, double[][]?[] slopes, double[][]?[] others)
    {
        foreach ((double[][]? path, double[][]? other) in slopes.Zip(others))
        {
            if (path is not null && other is not null)
            {
                Add(gaps, [.. path.Zip(other, (row, otherRow) => row.Zip(otherRow, (a, b) => a - b).ToArray())]);
            }
        }
    }

    // A change within the tolerance may be that of the steps.
    private bool Bends(int i)
    {
        IEnumerable<int> times = Enumerable.Range(0, ensemble.Times.Count);
        double slope = times.Max(time => Math.Abs(Slopes.Means[time][i]));
        double size = times.Max(time => Math.Abs(i < dimension ? ensemble.Mean(time)[i] : ensemble.Observables.Mean(time).ToArray().ElementAtOrDefault(i - dimension)));
        double least = Math.Max(MostBend * slope, Math.Max(options.Tolerance * size, options.AbsoluteTolerance) / (4 * Parameter.Step));
        return times.Any(time => Math.Abs(ToWider.Means[time][i]) - (Rarity.Chance * ToWider.Spread(time, i) / Math.Sqrt(ToWider.Count)) > least);
    }

    private double ValueAt(int steps) => Parameter.Value + (steps * Parameter.Step);

    private void AddBlock(long done, long count)
    {
        long first = options.FirstPath + done, check = Math.Min(count, Checked - done);
        double[][]?[] slopes = SlopesOf(first, count, steps: 1, level: 0);
        foreach (double[][] path in slopes.OfType<double[][]>())
        {
            Add(Slopes, path);
        }

        if (check > 0)
        {
            // Exact jumps have no steps to lengthen.
            AddGaps(ToOtherRung, slopes, ensemble.Grid is { Steps: 0 } ? slopes : SlopesOf(first, check, steps: 1, OtherRung));
            AddGaps(ToWider, slopes, SlopesOf(first, check, steps: 2, level: 0));
        }
    }

    /// <summary>By path, time and quantity; null for a path that failed on either side.</summary>
    private double[][]?[] SlopesOf(long first, long count, int steps, int level)
    {
        (Ensemble above, Ensemble below) = (Replay(variants[steps], first, count, level), Replay(variants[-steps], first, count, level));
        isRounded |= above.Data.StartRounding.Zip(below.Data.StartRounding).Any(pair => Math.Abs(pair.First - pair.Second) > Rounding);
        (IReadOnlyList<StateFunction> upper, IReadOnlyList<StateFunction> lower) = (variants[steps].Observables, variants[-steps].Observables);
        double distance = ValueAt(steps) - ValueAt(-steps);
        double[] Row(long path, int time)
        {
            ReadOnlySpan<double> x = above.PathState(path, time), y = below.PathState(path, time);
            (double t, double[] row) = (ensemble.Times[time], new double[width]);
            for (int i = 0; i < width; i++)
            {
                row[i] = (i < dimension ? x[i] - y[i] : upper[i - dimension](t, x) - lower[i - dimension](t, y)) / distance;
            }

            return row;
        }

        return [.. Enumerable.Range(0, (int)count).Select(k => first + k).Select(path =>
            double.IsNaN(above.PathState(path, 0)[0] + below.PathState(path, 0)[0]) ? null : ensemble.Times.Select((_, time) => Row(path, time)).ToArray())];
    }

    private Ensemble Replay(Variant variant, long first, long count, int level) =>
        variant.Solve(count, options.ForReplay(ensemble.Grid, first, level)) is { Data: { Totals.Kept: not null, Plan: null } data } replay
        && data.Ranges.SequenceEqual([new(first, first + count)]) && data.Times.SequenceEqual(ensemble.Times) && replay.Names.Count == dimension
            ? replay
            : throw new InvalidOperationException(
                "The function did not solve the paths that it was given. Hand its last two arguments on to SolveEnsemble unchanged, "
                + "and let the parameters change neither the times nor the dimension.");
}
