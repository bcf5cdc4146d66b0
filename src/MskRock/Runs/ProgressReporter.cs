namespace MskRock.Runs;

/// <summary>Maps the progress of one phase onto its part of the whole. It passes on at most a thousand reports, each higher than the last.</summary>
internal sealed class ProgressReporter(IProgress<double>? receiver, double start = 0, double end = 1) : IProgress<double>
{
    private double reported;

    public void Report(double value)
    {
        if (value >= reported + 0.001 || (value >= 1 && reported < 1))
        {
            reported = value;
            receiver?.Report(value >= 1 ? end : start + (value * (end - start)));
        }
    }
}
