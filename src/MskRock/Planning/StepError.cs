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
internal sealed class StepError(IKernel code, Run run, PathBatch<OneLane> path, double[]? knownPeaks)
{
    // The components that are probed in one pair for a pole at zero. On a mesh, many may cross at once.
    private const int MostCrossings = 4;

    // In steady motion each half makes half the move of a pair. A component runs on while each makes at least this share.
    private const double SteadyShare = 0.25;
    private readonly TrialStep whole = new(code, run.Scheme, 1, path.Stepper.Plan), halves = new(code, run.Scheme, 3, path.Stepper.Plan);
    private readonly double[] crossing = new double[run.Shape.Dimension];

    /// <summary>Whether the pair last measured set a component in motion that has no size yet, and so has no measurable error.</summary>
    public bool WakesAComponent { get; private set; }

    public double PeakSoFar(int component) => Math.Max(-path.Lowest[component], path.Highest[component]);

    /// <summary>The largest error relative to a component's size, or infinity if the steps must be shorter whatever the tolerance.</summary>
    [MethodImpl(Jit.Hot)]
    public double Of(in Stretch pair, in Landmark end)
    {
        ReadOnlySpan<double> x = MemoryMarshal.Cast<OneLane, double>(path.Stepper.State);
        ReadOnlySpan<double> coarse = Take(whole, pair.Time, 2 * pair.StepSize, x, end);
        ReadOnlySpan<double> fine = coarse.IsEmpty ? [] : Take(halves, pair.Time, pair.StepSize, x, end);
        double worst = fine.IsEmpty ? double.PositiveInfinity : 0, floor = run.Options.AbsoluteTolerance / run.Options.Tolerance;
        WakesAComponent = false;
        for (int i = 0; i < fine.Length / 3; i++)
        {
            // No stage looks at the last part of a step, so a jump there would escape the step and its halves alike. A third half shows it.
            (double first, double second, double third) = (fine[i], fine[x.Length + i], fine[(2 * x.Length) + i]);
            double gap = Math.Abs(second - coarse[i]), jump = Math.Abs(third - (3 * (second - first)) - x[i]) / 2;
            gap = double.IsFinite(jump) ? Math.Max(gap, jump) : gap;

            double peak = Math.Max(knownPeaks?[i] ?? 0, PeakSoFar(i));
            double size = Math.Min(Math.Abs(x[i]), Math.Abs(second)) + (Discrepancy.ShareOfPeak * peak) + floor;
            worst = !double.IsFinite(gap) ? double.PositiveInfinity : peak > 0 && gap > worst * size ? gap / size : worst;
            WakesAComponent |= peak == 0 && gap > 0;
        }

        return double.IsFinite(worst) && CrossesAPole(pair, end, x, fine) ? double.PositiveInfinity : worst;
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
