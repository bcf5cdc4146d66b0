using MskRock.Generator.Networks.Equations;

namespace MskRock.Generator.Networks.Splitting;

internal sealed record Waypoint(double Time, double[] State, LinearFlux[] Fluxes);

/// <summary>
/// Follows the rate equations roughly, by linearly implicit Euler steps that double in size. The initial state alone would mislead:
/// most species start at zero, and the reactions that they will make stiff look idle.
/// </summary>
internal sealed class Trajectory
{
    private const int MostSteps = 200;
    private const int LargestDenseSystem = 1500;
    private const long MostWork = 2_000_000_000;

    // An interpreted operation takes about as long as this many steps of the elimination.
    private const int WorkPerOperation = 100;

    // A short run lasts this many of the typical reaction's relaxation times, and a long run this many short ones.
    private const double ShortRun = 10;
    private const double LongRun = 1000;

    private readonly LangevinEquation equation;
    private readonly ImplicitEuler euler;
    private readonly List<Waypoint> waypoints = [];

    /// <summary>It starts from a whole <paramref name="state"/>, and shares the work with other <paramref name="episodes"/>.</summary>
    public Trajectory(LangevinEquation equation, double[] state, Linearization linearization, CostModel costs, int episodes)
    {
        double[] start = [.. state.Take(equation.MovingComponents)], held = [.. state.Skip(start.Length)];
        (this.equation, euler) = (equation, new ImplicitEuler(start.Length));
        var now = new Waypoint(0, start, linearization.At(0, start, held));
        waypoints.Add(now);
        double step = now.Fluxes.Max(flux => flux.Stiffness) is > 0 and var stiffest ? 1 / stiffest : 1e-6;
        double shortRun = double.PositiveInfinity;
        bool MayGoOn() => start.Length <= LargestDenseSystem
            && euler.Work + (waypoints.Count * WorkPerOperation * linearization.Work) < MostWork / episodes
            && now.Time < LongRun * shortRun;
        for (int attempt = 0; attempt < MostSteps && MayGoOn(); attempt++)
        {
            if (Step(now, step) is not { } next)
            {
                step /= 4;
                continue;
            }

            waypoints.Add(now = new Waypoint(now.Time + step, next, linearization.At(now.Time + step, next, held)));
            step *= 2;
            shortRun = now.Time * costs.TypicalRate(now.Fluxes) >= ShortRun ? Math.Min(shortRun, now.Time) : shortRun;
        }

        shortRun = Math.Min(shortRun, now.Time);
        Early = At(shortRun / 100, shortRun / 10, shortRun);
        Late = At(10 * shortRun, 100 * shortRun, 1000 * shortRun);
    }

    public IReadOnlyList<Waypoint> Waypoints => waypoints;

    /// <summary>At a hundredth, a tenth and the whole of a short run.</summary>
    public IReadOnlyList<Waypoint> Early { get; }

    /// <summary>The same of a long run, as far as it could be followed.</summary>
    public IReadOnlyList<Waypoint> Late { get; }

    private List<Waypoint> At(params double[] times) =>
        [.. times.Select(time => waypoints.Find(point => point.Time >= time) ?? waypoints[waypoints.Count - 1]).Distinct()];

    /// <summary>Null if the step is too long: it takes a population well below zero, or is not finite.</summary>
    private double[]? Step(Waypoint from, double step)
    {
        (double[] state, double[] change) = (from.State, new double[from.State.Length]);
        foreach (LinearFlux flux in from.Fluxes)
        {
            Array.ForEach(flux.Changes, entry => change[entry.Component] += step * entry.Value * flux.Rate);
        }

        double[] next = euler.Solve(from.Fluxes, step, [change])[0];
        double slack = 1e-9 * state.Max(Math.Abs);
        for (int i = 0; i < next.Length; i++)
        {
            next[i] += state[i];
            bool isPopulation = equation.IsPopulation[i] && state[i] >= 0;
            if (double.IsNaN(next[i]) || double.IsInfinity(next[i]) || (isPopulation && next[i] < -slack - (state[i] / 10)))
            {
                return null;
            }

            next[i] = isPopulation ? Math.Max(next[i], 0) : next[i];
        }

        return next;
    }
}
