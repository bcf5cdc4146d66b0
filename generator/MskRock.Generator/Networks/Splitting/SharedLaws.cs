namespace MskRock.Generator.Networks.Splitting;

/// <summary>
/// Ranks fluxes by stiffness, but keeps together those whose laws agree up to a factor. "=> B; k·A" is not stiff by itself, since it does
/// not change A. It must still be as fast as "A => ; k·A", or B would not get what A loses.
/// </summary>
internal static class SharedLaws
{
    // Gradients that agree to this many digits have one direction.
    private const int Digits = 9;

    /// <summary>Each flux's own stiffness or, if greater, that of a flux with the same law, scaled down to its own size.</summary>
    public static double[] Stiffness(LinearFlux[] fluxes)
    {
        double[] stiffness = new double[fluxes.Length];
        foreach (IGrouping<string, int> alike in Enumerable.Range(0, fluxes.Length).GroupBy(j => Direction(fluxes[j])))
        {
            LinearFlux stiffest = alike.Select(j => fluxes[j]).OrderByDescending(flux => flux.Stiffness).First();
            foreach (int j in stiffest.Stiffness > 0 ? alike.AsEnumerable() : [])
            {
                stiffness[j] = Math.Max(fluxes[j].Stiffness, stiffest.Stiffness * Math.Min(1, Size(fluxes[j]) / Size(stiffest)));
            }
        }

        return stiffness;
    }

    private static double Size(LinearFlux flux) => flux.Gradient.Sum(slope => Math.Abs(slope.Value));

    private static string Direction(LinearFlux flux)
    {
        double size = Size(flux);
        return string.Join(" ", flux.Gradient.OrderBy(slope => slope.Component)
            .Select(slope => FormattableString.Invariant($"{slope.Component}:{Math.Round(slope.Value / size, Digits)}")));
    }
}
