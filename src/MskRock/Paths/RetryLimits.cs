namespace MskRock.Paths;

/// <summary>How much effort each lane may spend on one step of the grid before its path fails.</summary>
internal sealed class RetryLimits(Rejections rejections, int width)
{
    // Closing in on a jump ruins one step at each depth; a relapse is one at a depth already seen.
    private const int MostHalvings = 48, MostRetries = 4096, MostRelapses = 12;
    private readonly (int Retries, int Relapses, int Deepest)[] effort = new (int, int, int)[width];

    /// <summary>Counts a retry of a step that has been halved so often already, and says whether it is within the limits.</summary>
    public bool Allow(int lane, int halvings)
    {
        (int retries, int relapses, int deepest) = effort[lane];
        relapses += halvings <= deepest && rejections.CauseOf(lane) is Cause.NotFinite or Cause.Ruined ? 1 : 0;
        effort[lane] = (retries + 1, relapses, Math.Max(deepest, halvings));
        return halvings < MostHalvings && retries < MostRetries && relapses <= MostRelapses && !LaneSet.Has(rejections.Hopeless, lane);
    }

    public void BeginStep(int lanes)
    {
        foreach (int lane in LaneSet.Each(lanes))
        {
            effort[lane] = (0, 0, -1);
        }
    }
}
