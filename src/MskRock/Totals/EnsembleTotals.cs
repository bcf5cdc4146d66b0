using System.Runtime.CompilerServices;
using MskRock.Identity;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Totals;

/// <summary>All that is kept of some paths. Its size does not grow with their number, unless their states are kept.</summary>
internal sealed class EnsembleTotals(int times, int dimension, int observables, bool keepsPaths)
{
    public const int MostFailures = 1000;

    public RunningMoments State { get; } = new(times, dimension);

    public RunningMoments Observables { get; } = new(times, observables);

    public Witnesses Witnesses { get; } = new(dimension, observables);

    public Tally Tally { get; set; }

    public long FailedPaths { get; set; }

    public long Attempted => State.Count + FailedPaths;

    public List<SolverException> Failures { get; } = [];

    public Dictionary<long, double[][]>? Kept { get; } = keepsPaths ? [] : null;

    public static EnsembleTotals For(Run run) =>
        new(run.Times.Length, run.Shape.Dimension, run.Options.Observables?.Count ?? 0, run.Options.KeepPaths);

    public EnsembleTotals EmptyCopy() => new(times, dimension, observables, keepsPaths);

    /// <summary>Adds the path on one lane. The scratch has room for a state and then the observables.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(PathBatch batch, int lane, long path, double[] savedTimes, StateFunction[] functions, Span<double> scratch)
    {
        Tally += batch.TallyOf(lane);
        Span<double> x = scratch[..dimension], values = scratch[dimension..];
        if (batch.Failures[lane] is { } failure)
        {
            FailedPaths++;
            Failures.Add(failure);
            x.Fill(double.NaN);
            Kept?.Add(path, [.. Enumerable.Repeat(x.ToArray(), times)]);
            return;
        }

        double[][]? states = Kept is null ? null : Kept[path] = new double[times][];
        Observables.Count = ++State.Count;
        for (int time = 0; time < times; time++)
        {
            LaneSet.Gather(batch.Saved[time], batch.Width, lane, x);
            State.Add(time, x);
            states?[time] = x.ToArray();
            for (int k = 0; k < functions.Length; k++)
            {
                values[k] = functions[k](savedTimes[time], x);
            }

            Observables.Add(time, values);
            Witnesses.Add(savedTimes[time], x, values);
        }
    }

    /// <summary>Adds paths with higher numbers.</summary>
    public void Add(EnsembleTotals later)
    {
        State.Add(later.State);
        Observables.Add(later.Observables);
        Witnesses.Add(later.Witnesses);
        Tally += later.Tally;
        FailedPaths += later.FailedPaths;
        for (int k = 0; k < later.Failures.Count && Failures.Count < MostFailures; k++)
        {
            Failures.Add(later.Failures[k]);
        }

        if (Kept is not null && later.Kept is not null)
        {
            foreach ((long path, double[][] states) in later.Kept)
            {
                Kept.Add(path, states);
            }
        }
    }

    public void Clear()
    {
        State.Clear();
        Observables.Clear();
        Witnesses.Words.Clear();
        (Tally, FailedPaths) = (default, 0);
        Failures.Clear();
        Kept?.Clear();
    }
}
