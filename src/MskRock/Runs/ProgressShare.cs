namespace MskRock.Runs;

/// <summary>Maps the progress of one phase onto its part of the whole.</summary>
internal sealed class ProgressShare(IProgress<double> whole, double start, double end) : IProgress<double>
{
    public static ProgressShare? Of(IProgress<double>? whole, double start, double end) => whole is null ? null : new(whole, start, end);

    public void Report(double value) => whole.Report(value >= 1 ? end : start + (value * (end - start)));
}
