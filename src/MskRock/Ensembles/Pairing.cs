namespace MskRock.Ensembles;

/// <summary>
/// Says which paths of a run are also solved on another rung. They go by number, in groups of sixteen, so that a share holds all
/// smaller ones and a run can add pairs without changing its result.
/// </summary>
/// <param name="Twin">The run on the other rung.</param>
/// <param name="Quantities">What is compared.</param>
/// <param name="Period">One group in so many is paired.</param>
/// <param name="IsAddition">Whether the run only adds to the pairs of twice that period, and skips all other paths.</param>
internal sealed record Pairing(Run Twin, Quantities Quantities, int Period = 1, bool IsAddition = false)
{
    /// <summary>The paths in a group, which fill the widest batch.</summary>
    public const int Group = 16;

    public bool Includes(long path) => IsAddition ? path / Group % (2 * Period) == Period : path / Group % Period == 0;

    /// <summary>Adds the path on one lane and its twin. The scratch has room for two states.</summary>
    [MethodImpl(Jit.Hot)]
    public void Add(PairedSums sums, PathBatch batch, PathBatch twin, int lane, StateFunction[] observables, Span<double> scratch)
    {
        sums.AddWork(batch.TallyOf(lane), twin.TallyOf(lane), batch.Failures[lane] ?? twin.Failures[lane]);
        Span<double> x = scratch[..Twin.Shape.Dimension], y = scratch.Slice(x.Length, x.Length);
        (int[] components, double[] times) = (Quantities.Components, Quantities.Times);
        for (int time = 0; time < times.Length && batch.Failures[lane] is null && twin.Failures[lane] is null; time++)
        {
            LaneSet.Gather(batch.Saved[time], batch.Width, lane, x);
            LaneSet.Gather(twin.Saved[time], twin.Width, lane, y);
            for (int k = 0; k < components.Length; k++)
            {
                sums.Add(time, k, x[components[k]], y[components[k]]);
            }

            for (int k = 0; k < observables.Length; k++)
            {
                sums.Add(time, components.Length + k, observables[k](times[time], x), observables[k](times[time], y));
            }

            for (int e = 0; e < Quantities.Events; e++)
            {
                (Firings one, Firings other) = (batch.Logs[lane].By(time)[e], twin.Logs[lane].By(time)[e]);
                sums.Add(time, Quantities.FirstTimeOf(e), Wait(one), Wait(other));
                sums.Add(time, Quantities.ProbabilityOf(e), Math.Sign(one.Count), Math.Sign(other.Count));
                sums.Add(time, Quantities.CountOf(e), one.Departures, other.Departures);
            }
        }
    }

    private double Wait(Firings firings) => firings.Count > 0 ? firings.First - Twin.StartTime : 0;
}
