namespace MskRock.Generator.Networks.Splitting;

/// <summary>
/// Estimates the error that a split adds. The averaged force runs the fast reactions a time η ahead of the slow ones, so the scheme
/// follows x′ = f + η·J_F·x′. Most networks undo that lead or only shift in time. It stays as an error where a slow reaction should have
/// cancelled a fast one, as "=> B; k·A" cancels "A => ; k·A" in A + B.
/// </summary>
internal static class AccuracyProbe
{
    // A user is assumed to cover a run of any length in this many steps. Then η is at most 3τ, and also at most 6/ρ_S.
    private const double Steps = 1000;
    private const double EtaPerStep = 3, EtaTimesSlowRadius = 6;

    // A species below this fraction of the largest is lost in the rounding of the steps.
    private const double Negligible = 1e-12;

    /// <summary>For each split, the largest error of a component as a fraction of its peak, over runs of many lengths.</summary>
    /// <param name="trajectory">The rate equations' solution.</param>
    /// <param name="splits">The indices of each split's fast fluxes.</param>
    public static double[] Errors(Trajectory trajectory, IReadOnlyList<HashSet<int>> splits)
    {
        IReadOnlyList<Waypoint> path = trajectory.Waypoints;
        int dimension = path[0].State.Length;
        var euler = new ImplicitEuler(dimension);
        double longestEta = EtaPerStep * path[path.Count - 1].Time / Steps;
        double[] worst = new double[splits.Count], peaks = [.. path[0].State.Select(Math.Abs)];

        // Runs double in length. Where waypoints crowd, the state is in a sharp turn, and the least shift in time would look like an error.
        double nextEnd = trajectory.Early[0].Time;

        // The error is linear in η. Each split has a vector for η = 1, and one for the largest η that its slow radius allows, which
        // the solver's opening ramp also keeps below the time.
        double[][] errors = [.. Enumerable.Range(0, 2 * splits.Count).Select(_ => new double[dimension])];
        foreach ((Waypoint from, Waypoint to) in path.Zip(path.Skip(1), (from, to) => (from, to)))
        {
            double[] move = [.. to.State.Zip(from.State, (after, before) => after - before)];
            for (int split = 0; split < splits.Count; split++)
            {
                (double[] lead, double slowRadius) = Lead(to.Fluxes, splits[split], move);
                double eta = Math.Min(Math.Min(longestEta, to.Time), EtaTimesSlowRadius / slowRadius);
                for (int i = 0; i < dimension; i++)
                {
                    errors[2 * split][i] += lead[i];
                    errors[(2 * split) + 1][i] += eta * lead[i];
                }
            }

            errors = euler.Solve(to.Fluxes, to.Time - from.Time, errors);
            peaks = [.. peaks.Zip(to.State, (peak, value) => Math.Max(peak, Math.Abs(value)))];
            if (to.Time < nextEnd)
            {
                continue;
            }

            nextEnd = 2 * to.Time;
            for (int split = 0; split < splits.Count; split++)
            {
                double byStep = EtaPerStep * to.Time / Steps * Relative(errors[2 * split], peaks);
                worst[split] = Math.Max(worst[split], Math.Min(byStep, Relative(errors[(2 * split) + 1], peaks)));
            }
        }

        return worst;
    }

    /// <summary>J_F times the state's move, and ρ_S.</summary>
    private static (double[] Lead, double SlowRadius) Lead(LinearFlux[] fluxes, HashSet<int> fast, double[] move)
    {
        double[] lead = new double[move.Length];
        var slow = new RadiusEstimate(move.Length);
        for (int j = 0; j < fluxes.Length; j++)
        {
            if (fast.Contains(j))
            {
                fluxes[j].Apply(move, lead);
            }
            else
            {
                slow.Add(fluxes[j]);
            }
        }

        return (lead, slow.Value);
    }

    private static double Relative(double[] error, double[] peaks)
    {
        double least = Negligible * peaks.Max();
        return error.Zip(peaks, (each, peak) => peak > least ? Math.Abs(each) / peak : 0).Max();
    }
}
