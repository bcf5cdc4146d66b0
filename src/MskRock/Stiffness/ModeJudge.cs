using System.Numerics;
using System.Runtime.CompilerServices;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>Judges dominant modes that grow or oscillate. More stages do not help with those; only shorter steps can.</summary>
internal sealed class ModeJudge<T>(Scheme scheme, StageSelector<T> stages, DriftMonitor<T> outer, Verdicts verdicts)
    where T : unmanaged, ILanes<T>
{
    // Logarithms of the error in an oscillation that one step, and a whole path, may make.
    private const double StepExcess = 0.1, PathExcess = 0.25;
    private T excess;
    private int oscillated;

    /// <summary>The lanes with an oscillation, or with growth that the step cannot follow.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Notable(DriftMonitor<T> monitor, T step, int lanes) =>
        lanes & (monitor.Spectrum.Oscillating | T.Where(step * monitor.Spectrum.Real > T.Of(1)));

    public void Reset() => (excess, oscillated) = (default, 0);

    /// <summary>Lets the error fade on lanes whose last step did not oscillate: only a lasting oscillation is cause to give up.</summary>
    [MethodImpl(Jit.Inline)]
    public void Age(int lanes)
    {
        excess = T.Select(T.Mask(lanes & ~oscillated), excess * T.Of(0.9), excess);
        oscillated &= ~lanes;
    }

    /// <summary>Returns the lanes whose step must be redone.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(DriftMonitor<T> monitor, double h, int lanes, bool isInner)
    {
        // A state that rests on an unstable equilibrium is right as it is.
        lanes &= T.Where(outer.Secant.State > default(T));
        oscillated |= lanes;
        (T s, T m, int rejected) = (stages.Outer, isInner ? stages.Inner : default, 0);
        foreach (int lane in LaneSet.Each(lanes))
        {
            var eigenvalue = new Complex(LaneSet.At(ref monitor.Spectrum.Real, lane), LaneSet.At(ref monitor.Spectrum.Imaginary, lane));
            bool grows = h * eigenvalue.Real > 1;
            double error = grows ? double.PositiveInfinity
                : Amplification.Excess(h * eigenvalue, (int)LaneSet.At(ref s, lane), (int)LaneSet.At(ref m, lane), scheme.Shape.Damping);
            ref double total = ref LaneSet.At(ref excess, lane);
            total = error > StepExcess ? total : Math.Max(0, total + error);
            if (error > StepExcess || total > PathExcess)
            {
                rejected |= 1 << lane;
                verdicts.Record(1 << lane, grows ? Cause.Growth : Cause.Oscillation, T.Of(grows ? eigenvalue.Real : eigenvalue.Imaginary));
                verdicts.Hopeless |= total > PathExcess ? 1 << lane : 0;
            }
        }

        return rejected;
    }
}
