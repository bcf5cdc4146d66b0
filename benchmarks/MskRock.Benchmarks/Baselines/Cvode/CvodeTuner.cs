using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Baselines.Cvode;

/// <summary>Measures errors against a tight solve by CVODE, and finds the settings with which it reaches an error soonest.</summary>
internal sealed class CvodeTuner
{
    public const int Saves = 20;
    private const int SavesBetween = 50;
    private const double Loosest = 0.1, Tightest = 1e-11, TrialSeconds = 0.01;

    // Absolute tolerances, as shares of the relative one times each component's scale. A user would have to guess those scales.
    private static readonly double[] Floors = [1, 0.1, 0.001];

    private readonly CvodeSolver cvode;
    private readonly double end;
    private readonly double[] scales;
    private readonly double[][] reference;
    private readonly CvodeMethod[] methods;

    public CvodeTuner(CvodeSolver cvode, double[] start, double end)
    {
        (this.cvode, this.end) = (cvode, end);

        // The first solve only finds the scales, from which the second takes its tolerances.
        scales = Array.ConvertAll(start, _ => Tightest * start.Max(Math.Abs));
        double[][] path = [start, .. Tight(Saves * SavesBetween, 1e-8).States];
        double[][] saved = [.. path.Index().Where(each => each.Index > 0 && each.Index % SavesBetween == 0).Select(each => each.Item)];
        scales = [.. start.Select((_, i) => Math.Max(saved.Max(x => Math.Abs(x[i])), path.Max(x => Math.Abs(x[i])) / 1000))];
        scales = Array.ConvertAll(scales, scale => scale > 0 ? scale : 1);
        CvodeSolution tight = Tight(Saves, Tightest);
        reference = tight.States;

        // Where a loose solve by Adams costs more than the reference, the problem is stiff, and trying it further would take minutes.
        bool isMild = cvode.Solve(Settings(CvodeMethod.Adams, 1e-3, 0.1), end, Saves)?.CpuSeconds < tight.CpuSeconds;
        methods = [.. Enum.GetValues<CvodeMethod>().Where(method => isMild || method != CvodeMethod.Adams)];

        CvodeSolution Tight(int saves, double relative) => cvode.Solve(Settings(CvodeMethod.BdfKlu, relative, 1), end, saves)
            ?? throw new InvalidOperationException("CVODE could not solve the reference.");
    }

    /// <summary>The largest error over the saved times, on the scales that <c>SolverOptions.Tolerance</c> uses.</summary>
    public double Error(double[][] states) =>
        reference.Select((exact, time) => exact.Select((value, i) => Math.Abs(states[time][i] - value) / scales[i]).Max()).Max();

    public CvodeSettings? Fastest(double error, ClockKind clock) => methods
        .SelectMany(method => Floors.Select(floor => LoosestWithin(error, method, floor))).OfType<CvodeSettings>()
        .MinBy(settings => cvode.Solve(settings, end, Saves, TrialSeconds)!.Seconds(clock));

    private CvodeSettings Settings(CvodeMethod method, double relative, double floor) =>
        new(method, relative, Array.ConvertAll(scales, scale => relative * floor * scale));

    // Half the tolerance must do too, so that no lucky cancellation counts.
    private CvodeSettings? LoosestWithin(double error, CvodeMethod method, double floor)
    {
        bool Meets(double relative) =>
            cvode.Solve(Settings(method, relative, floor), end, Saves) is { } solution && Error(solution.States) <= error;

        double relative = Math.Min(Loosest, error);
        while (!Meets(relative) || !Meets(relative / 2))
        {
            if ((relative /= 2) < Tightest)
            {
                return null;
            }
        }

        while (2 * relative <= Loosest && Meets(2 * relative))
        {
            relative *= 2;
        }

        return Settings(method, relative, floor);
    }
}
