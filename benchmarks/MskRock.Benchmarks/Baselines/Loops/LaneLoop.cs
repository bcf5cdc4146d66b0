using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Steps;
using MskRock.Benchmarks.Workloads;
using MskRock.Noise;

namespace MskRock.Benchmarks.Baselines.Loops;

/// <summary>
/// An ensemble by hand on vector lanes, with no guards. It draws the solver's own normals, a block at a time, but takes each as an
/// increment and builds no bridges: so it samples the same law, without the paths that steps of other sizes would share.
/// </summary>
internal abstract class LaneLoop(Workload workload, int lanes)
{
    private const int Block = 64;
    private readonly NormalSource source = NormalSource.Create(lanes);
    private readonly double[] points = [.. Enumerable.Range(1, workload.Steps + Block).Select(n => (double)n)];
    private readonly double[] deviations = [.. Enumerable.Repeat(Math.Sqrt(workload.StepSize), Block)];
    private readonly AlignedBuffer increments = new(Block * workload.Start.Length * lanes);

    /// <summary>The lengths of the steps that replace the first one.</summary>
    protected virtual double[] Ramp => [];

    protected abstract Span<double> State { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Summary Solve()
    {
        (double[] start, double[] ramp, int steps) = (workload.Start, Ramp, workload.Steps);
        (var summary, double[] end, double[] rampDeviations) = (new Summary(start.Length), new double[start.Length], Array.ConvertAll(ramp, Math.Sqrt));
        for (int first = 0; first < workload.Paths; first += lanes)
        {
            source.Reset(1, first);
            for (int i = 0; i < start.Length; i++)
            {
                State.Slice(i * lanes, lanes).Fill(start[i]);
            }

            if (ramp.Length > 0)
            {
                source.Draw(points.AsSpan(steps, ramp.Length), rampDeviations, 0, start.Length, increments.Span);
                Open(increments.Span);
            }

            for (int done = Math.Sign(ramp.Length); done < steps; done += Block)
            {
                int count = Math.Min(Block, steps - done);
                source.Draw(points.AsSpan(done, count), deviations, 0, start.Length, increments.Span);
                Advance(workload.StepSize, increments.Span[..(count * start.Length * lanes)]);
            }

            for (int lane = 0; lane < lanes; lane++)
            {
                for (int i = 0; i < end.Length; i++)
                {
                    end[i] = State[(i * lanes) + lane];
                }

                summary.Add(end);
            }
        }

        return summary;
    }

    protected virtual void Open(ReadOnlySpan<double> dW)
    {
    }

    protected abstract void Advance(double h, ReadOnlySpan<double> dW);
}
