using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MskRock.Comparing;
using MskRock.CompilerServices;
using MskRock.Grids;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Planning;

/// <summary>
/// Measures the error of a pair of noise-free steps, by trials beside the path. Each component is weighed by its own size,
/// so this needs nothing from the scheme, and no units matter.
/// </summary>
internal sealed class StepError(IKernel code, Run run, PathBatch<OneLane> path, Shaped? before, TimeScan scan)
{
    // The components that are probed in one pair for a pole at zero. On a mesh, many may cross at once.
    private const int MostCrossings = 4;

    // In steady motion each half makes half the move of a pair. A component runs on while each makes at least this share.
    private const double SteadyShare = 0.25;

    // A component that outgrows its peak by this factor in one pair has no size yet to measure its error by.
    private const double Surge = 1.5;
    private readonly TrialStep whole = new(code, run.Scheme, 1, path.Stepper.Plan), halves = new(code, run.Scheme, 3, path.Stepper.Plan);
    private readonly double[] crossing = new double[run.Shape.Dimension], coarse = new double[run.Shape.Dimension];

    /// <summary>The error of the pair last measured in the components that it set in motion, which may be large however short it is.</summary>
    public double OfWaking { get; private set; }

    public Rebound Rebound { get; } = new(run.Shape.Dimension);

    public double PeakSoFar(int component) => Math.Max(-path.Lowest[component], path.Highest[component]);

    /// <summary>The largest error relative to a component's size, or infinity if the steps must be shorter whatever the tolerance.</summary>
    [MethodImpl(Jit.Hot)]
    public double Of(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        ReadOnlySpan<double> once = scan.MissesNoise(pair, end, x) ? [] : Take(whole, pair.Time, 2 * pair.StepSize, x, end);
        ReadOnlySpan<double> fine = once.IsEmpty ? [] : Take(halves, pair.Time, pair.StepSize, x, end);
        ReadOnlySpan<double> missed = fine.IsEmpty ? [] : scan.MissedDrift(pair, end, x);
        once.CopyTo(coarse);
        double worst = fine.IsEmpty ? double.PositiveInfinity : 0, floor = run.Options.AbsoluteTolerance / run.Options.Tolerance;
        OfWaking = 0;
        for (int i = 0; i < fine.Length / 3; i++)
        {
            // No stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            (double first, double second, double third) = (fine[i], fine[x.Length + i], fine[(2 * x.Length) + i]);
            double gap = Math.Abs(second - coarse[i]), jump = Math.Abs(third - (3 * (second - first)) - x[i]) / 2;
            gap = Math.Max(double.IsFinite(jump) ? Math.Max(gap, jump) : gap, missed.IsEmpty ? 0 : missed[i]);

            double peak = Math.Max(before?.Peaks[i] ?? 0, PeakSoFar(i));
            double low = ((Discrepancy.ShareOfPeak * peak) + floor) / (before?.Depths[i] ?? 1);
            double error = gap / (Math.Min(Math.Abs(x[i]), Math.Abs(second)) + low + Tolerances.Underflow);
            bool wakes = Math.Max(Math.Abs(second), gap) > Surge * peak;
            worst = !double.IsFinite(gap) ? double.PositiveInfinity : wakes ? worst : Math.Max(worst, error);
            OfWaking = wakes ? Math.Max(OfWaking, error) : OfWaking;
        }

        return double.IsFinite(worst) && CrossesAPole(pair, end, x, fine) ? double.PositiveInfinity : worst;
    }

    /// <summary>Notes that the path is about to take the pair last measured.</summary>
    public void Accept(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        if (path.Stepper.Alive != 0 && Rebound.Nudged(x, path.Lowest, path.Highest) is { IsEmpty: false } nudged)
        {
            Rebound.Carry(coarse, Take(whole, pair.Time, 2 * pair.StepSize, nudged, end));
        }
    }

    // A saturating law such as −x/(K + x) looks the same on both sides of its pole, just below zero. So where a component runs through
    // zero for the first time, a step from zero itself must carry it on.
    private bool CrossesAPole(in Stretch pair, in Landmark end, ReadOnlySpan<double> x, ReadOnlySpan<double> fine)
    {
        ReadOnlySpan<double> after = fine.Slice(x.Length, x.Length);
        for (int i = 0, probed = 0; i < x.Length && probed < MostCrossings; i++)
        {
            double move = after[i] - x[i];
            bool runsOn = (fine[(2 * x.Length) + i] - after[i]) / move > SteadyShare && (fine[i] - x[i]) / move > SteadyShare;
            if (x[i] != 0 && x[i] > 0 != after[i] > 0 && runsOn && !(path.Lowest[i] < 0 && path.Highest[i] > 0))
            {
                double share = -x[i] / move;
                for (int k = 0; k < x.Length; k++)
                {
                    crossing[k] = k == i ? 0 : x[k] + (share * (after[k] - x[k]));
                }

                probed++;
                if (!(Take(whole, pair.Time + (2 * share * pair.StepSize), 2 * pair.StepSize, crossing, end)[i] / move > SteadyShare))
                {
                    return true;
                }
            }
        }

        return false;
    }

    // Only the multirate scheme gives a term times past the end of the run.
    private ReadOnlySpan<double> Take(TrialStep trial, double t, double h, ReadOnlySpan<double> x, in Landmark end) => trial.Take(
        t, h, x, path.Stepper.Radii.Needed, (end.Earliest, run.Scheme.IsMultirate ? end.Latest : Math.Min(end.Latest, run.Times[^1])));
}
