namespace Experiments.Measuring;

/// <summary>Adds up processor time, as the paper does. Unlike the time on the wall, it leaves out waiting for a busy machine.</summary>
internal sealed class ProcessorTimer
{
    private const double EnoughSeconds = 1;
    private const int MostRepeats = 5;

    public double Seconds { get; private set; }

    /// <summary>Repeats a short run and takes the mean. The fastest of several would flatter it beside a long run, timed once.</summary>
    public static (T Result, double Seconds) Mean<T>(Func<ProcessorTimer, T> run)
    {
        var timer = new ProcessorTimer();
        for (int repeat = 1; ; repeat++)
        {
            T result = run(timer);
            if (repeat == MostRepeats || timer.Seconds >= EnoughSeconds)
            {
                return (result, timer.Seconds / repeat);
            }
        }
    }

    public T Time<T>(Func<T> work)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        T result = work();
        Seconds += (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return result;
    }

    public void Time(Action work) => Time(() =>
    {
        work();
        return true;
    });
}
