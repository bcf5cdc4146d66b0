namespace MskRock.Grids;

/// <summary>
/// Steps that shrink towards each saved time. A long step does not give a fast mode its spread, but a mode of rate λ remembers only the
/// last few 1/λ. So no step is longer than the time that is left divided by <paramref name="Density"/>, down to a fraction of 1/ρ.
/// </summary>
/// <param name="Density">The number of steps of each length.</param>
/// <param name="Radii">The spectral radius at each landmark: zero where there is to be no ramp.</param>
internal sealed record ClosingRamp(int Density, double[] Radii)
{
    // The ramp ends with steps of this length, divided by the density and the radius.
    private const double Finest = 0.4;

    public Grid Apply(Grid grid)
    {
        var legs = new Leg[grid.Legs.Length];
        (double beyond, double shortest) = (0, double.PositiveInfinity);
        for (int k = legs.Length - 1; k >= 0; k--)
        {
            (Landmark end, Stretch[] plain) = grid.Legs[k];
            (beyond, shortest) = Radii[k] > 0 ? (0, Finest / (Density * Radii[k])) : (beyond, shortest);
            List<Stretch> stretches = [];
            foreach (Stretch stretch in plain)
            {
                Add(stretches, stretch, plain[^1].To, beyond, shortest);
            }

            legs[k] = new(end, [.. stretches]);
            beyond += plain.Length == 0 ? 0 : (plain[^1].To - plain[0].From) * plain[0].Pace;
        }

        double finest = legs.SelectMany(leg => leg.Stretches).Select(stretch => stretch.Stride).Append(grid.FinestStride).Min();
        return new(legs, grid.BrownianStep, finest);
    }

    // Distances come from positions, which are exact where times are not.
    private void Add(List<Stretch> stretches, Stretch steps, double legEnd, double beyond, double shortest)
    {
        double ahead = ((legEnd - steps.From) / steps.Stride) + (beyond / steps.StepSize);
        long kept = steps.StepSize <= shortest ? steps.Steps : (long)Math.Clamp(Math.Floor(ahead) - Density, 0, steps.Steps);
        if (kept > 0)
        {
            stretches.Add(steps.Part(0, kept));
        }

        if (kept == steps.Steps)
        {
            return;
        }

        Stretch rest = steps.Part(kept, steps.Steps - kept);
        if (rest.To - (rest.Stride / 4) == rest.To)
        {
            stretches.Add(rest);
        }
        else if (steps.Steps == 1 && rest.Halves() is var (first, second))
        {
            Add(stretches, first, legEnd, beyond, shortest);
            Add(stretches, second, legEnd, beyond, shortest);
        }
        else
        {
            Add(stretches, new(rest.From, rest.To, 2 * rest.Steps, rest.Time, rest.EndTime, rest.Pace), legEnd, beyond, shortest);
        }
    }
}
