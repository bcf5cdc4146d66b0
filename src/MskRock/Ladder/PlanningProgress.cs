namespace MskRock.Ladder;

/// <summary>Nobody knows how long a plan will take, so its progress nears the end of its share and never reaches it.</summary>
internal sealed class PlanningProgress(IProgress<double>? receiver)
{
    /// <summary>The part of a run's progress that its plan takes.</summary>
    public const double Share = 0.2;

    // About a second of work.
    private const double HalfwayWork = 1e10;

    public double Spent { get; private set; }

    public void Spend(double work)
    {
        Spent += work;
        receiver?.Report(Share * Spent / (Spent + HalfwayWork));
    }
}
