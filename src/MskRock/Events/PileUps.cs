namespace MskRock.Events;

/// <summary>Notices when the events of one path would never let its time go on.</summary>
internal sealed class PileUps(int events)
{
    // An event piles up once so many of its gaps in a row are each below this share of a step.
    private const int MostCloseGaps = 3;
    private const double CloseGap = 1.0 / 4096;

    // Handlers may trigger each other so many times at one instant, for each event.
    private const int MostFiringsAtOnce = 1000;
    private readonly (double Time, int CloseGaps)[] latest = new (double, int)[events];

    public static string Endless(string name) =>
        $"the event {name} fires again and again at one instant. Its handler and others trigger each other for ever: "
        + "change one so that it leaves the others' conditions as they are.";

    public static string Crowded(string name) =>
        Require.Text($"the event {name} piles up, firing more than {1 / CloseGap} times in a step. Have its handler move the state clear of ")
        + "the boundary, or end the path with an event that stops it. If it is meant to fire so often, set a small StepSize.";

    public bool IsEndless(int firings) => firings > MostFiringsAtOnce * events;

    /// <summary>When an event was last triggered, or −∞.</summary>
    public double Latest(int index) => latest[index].Time;

    public void Reset() => Array.Fill(latest, (double.NegativeInfinity, 0));

    /// <summary>Notes that an event was triggered, and says whether it has piled up.</summary>
    public bool IsCrowded(int index, double time, double stepSize)
    {
        (double before, int close) = latest[index];
        latest[index] = (time, time == before ? close : time - before < CloseGap * stepSize ? close + 1 : 0);
        return latest[index].CloseGaps >= MostCloseGaps;
    }
}
