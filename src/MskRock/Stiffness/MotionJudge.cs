using System.Runtime.CompilerServices;
using MskRock.Paths;
using MskRock.Runs;
using MskRock.Simd;

namespace MskRock.Stiffness;

/// <summary>
/// Judges a step by how the state and the drift moved, which shows what the radii at its ends cannot: stages that met a
/// stiff wall and were thrown back, a drift that switched, and an end at which a term is not defined.
/// </summary>
internal sealed class MotionJudge<T>(
    Scheme scheme, DriftMonitor<T> outer, DriftMonitor<T>? inner, NoiseProbe<T>? noise, IterationScratch scratch, Verdicts verdicts)
    where T : unmanaged, ILanes<T>
{
    // Both tests can be set off by a true discontinuity, which no step resolves. So they give way at some depth.
    private const int MostBounceHalvings = 20, MostShockHalvings = 44;
    private T usualMove, peakChange, longest = T.Of(double.PositiveInfinity);
    private int ramping;

    public void Reset() => (usualMove, peakChange, longest, ramping) = (default, default, T.Of(double.PositiveInfinity), 0);

    /// <summary>The lanes that are ramping up again after a shock, and are not yet ready for a step this long.</summary>
    [MethodImpl(Jit.Inline)]
    public int TooLong(double h, int lanes) => (lanes & ramping) == 0 ? 0 : lanes & ramping & T.Where(T.Of(h) > longest);

    /// <summary>Returns the lanes to redo, among those that passed the other tests. The size is a typical component's.</summary>
    [MethodImpl(Jit.Hot)]
    public int Judge(in StepEnds<T> step, T size, int lanes)
    {
        (T change, T move) = (outer.Secant.Force + (inner?.Secant.Force ?? default), outer.Secant.State);
        T radius = outer.Radius + (inner?.Radius ?? default), h = T.Of(step.Length), floor = radius * size * T.Of(1e-6);
        int rejected = lanes & ~T.Where(change >= default(T));
        if (scheme.Shape.NoiseIsRestricted)
        {
            rejected |= lanes & ~T.Where(noise!.SquaredSize(step.End, step.To, step.Increments, scratch.Response) >= default(T));
        }

        if (rejected != 0)
        {
            verdicts.Record(rejected, Cause.Undefined, FirstUndefined(rejected));
        }

        // Stiff modes fade by only a few percent a step. So a run closes in on a shock, and ramps up from there as it did at the start.
        int shocked = lanes & T.Where((change > peakChange * T.Of(100)) & (change > floor * floor));
        int sudden = step.Halvings < MostShockHalvings ? shocked & T.Where(h * radius > T.Of(2)) : 0;
        T mild = h * radius < T.Of(1.25), odd = (move > usualMove * T.Of(9)) | (mild & (move * T.Of(1e4) < usualMove));
        int unusual = step.Halvings < MostBounceHalvings ? lanes & ~rejected & ~sudden & T.Where(odd) : 0;
        int bounced = unusual == 0 ? 0 : Bounced(step, move, T.Select(mild, size * T.Of(1e-6), T.Of(double.PositiveInfinity)), unusual);
        if (bounced != 0)
        {
            // The wall is still there for the next step, so stay short and alert until the state has settled against it.
            longest = T.Select(T.Mask(bounced), h * T.Of(0.5), longest);
            usualMove = T.Select(T.Mask(bounced), usualMove * T.Of(1.0 / 16), usualMove);
            (ramping, sudden) = (ramping | bounced, sudden | bounced);
        }

        if (sudden != 0)
        {
            verdicts.Record(sudden & ~rejected, Cause.Sudden, h);
            rejected |= sudden;
        }

        T accepted = T.Mask(lanes & ~rejected);
        if (((shocked | ramping) & lanes & ~rejected) != 0)
        {
            Ramp(h, radius, change, step.Halvings > 0 ? shocked & ~rejected : 0, lanes & ~rejected);
        }

        usualMove = T.Select(accepted, usualMove + ((T.Min(move, T.Of(1e300)) - usualMove) * T.Of(1.0 / 16)), usualMove);
        peakChange = T.Select(accepted, T.Max(T.Min(change, T.Of(1e300)), peakChange * T.Of(0.9)), peakChange);
        return rejected;
    }

    // The first component in which a drift, or else the noise, is NaN.
    private T FirstUndefined(int lanes)
    {
        T first = T.Of(-1);
        foreach (int i in scheme.All.Indices)
        {
            T sum = outer.Force[i] + (inner is null ? default : inner.Force[i]) + (scheme.Shape.NoiseIsRestricted ? scratch.Response.As<T>()[i] : default);
            int found = lanes & ~T.Where(T.Abs(sum) <= T.Of(double.MaxValue));
            (first, lanes) = (T.Select(T.Mask(found), T.Of(i), first), lanes & ~found);
        }

        return first;
    }

    private void Ramp(T h, T radius, T change, int shocked, int lanes)
    {
        // Two or three steps of each length damp the transient well. The step grows more slowly while the shock is building up.
        T grown = longest + (h * T.Select(change > peakChange, T.Of(0.15), T.Of(0.4)));
        longest = T.Select(T.Mask(shocked), T.Max(h, T.Of(1) / radius), T.Select(T.Mask(lanes), grown, longest));
        ramping = (ramping | shocked) & ~(lanes & T.Where(longest >= T.Of(scheme.StepSize)));
    }

    // A stable step moves no further than the drift at its ends and the noise would carry it, and not against that drift.
    // Nor does it stall where the drift is mild, steady, and would carry it further than the given distance.
    [MethodImpl(Jit.Hot)]
    private int Bounced(in StepEnds<T> step, T move, T noticeable, int lanes)
    {
        Span<T> force = scratch.Probe.As<T>();
        outer.Force.CopyTo(force);
        foreach (int i in inner is null ? [] : scheme.FastSet.Indices)
        {
            force[i] += inner!.Force[i];
        }

        (T squared, T along) = (default, default);
        for (int i = 0; i < force.Length; i++)
        {
            squared += force[i] * force[i];
            along += force[i] * (step.To[i] - step.From[i]);
        }

        T distance = T.Sqrt(move), drift = T.Sqrt(squared);
        T h = T.Of(step.Length), variation = T.Sqrt(outer.Secant.Force) + T.Sqrt(inner?.Secant.Force ?? default);
        T reach = h * (drift + drift + variation), expected = h * drift * T.Of(0.15);
        T alongAtStart = along - outer.Secant.Along - (inner?.Secant.Along ?? default);
        T against = (along < distance * drift * T.Of(-0.5)) & (alongAtStart < default(T));
        T stalled = (along < expected * drift) & (expected > noticeable) & (variation + variation < drift);
        if ((lanes & T.Where(against | stalled | (distance > reach * T.Of(3)))) == 0)
        {
            return 0;
        }

        T kick = T.Sqrt(noise?.SquaredSize(step.End - step.Length, step.From, step.Increments, scratch.Response) ?? default);
        return lanes & T.Where((distance > (kick + T.Select(against, default, reach)) * T.Of(3)) | (stalled & (expected > kick * T.Of(3))));
    }
}
