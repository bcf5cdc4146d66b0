namespace MskRock.Runs;

/// <summary>Passes on at most a thousand reports, each higher than the last.</summary>
internal sealed class ProgressReporter(IProgress<double>? receiver)
{
    private double reported;

    public void Report(double fraction)
    {
        if (fraction >= reported + 0.001 || (fraction >= 1 && reported < 1))
        {
            reported = fraction;
            receiver?.Report(fraction);
        }
    }
}
