namespace MskRock.Benchmarks.WorkPrecision;

/// <summary>One method at one step size. The error is that of the paths that finished, or NaN if it was not measured.</summary>
internal sealed record Point(string Method, long Steps, double SecondsPerPath, double Error, long Lost, int Warnings = 0, string Label = "");

/// <summary>The points of one problem, and the error below which its reference cannot tell methods apart.</summary>
internal sealed record Panel(string Problem, string ErrorName, double Floor, string FloorName, IReadOnlyList<Point> Points)
{
    public const string Euler = "Euler–Maruyama", Chosen = "chosen for a tolerance";

    /// <summary>The tolerances whose plans are shown. Their times include the plan.</summary>
    public static readonly double[] Tolerances = [0.1, 0.01, 0.001];

    public static readonly (string Name, Method Method, NoiseDamping Damping)[] Stabilized =
    [
        ("mSK-ROCK (Averaged)", Method.MskRock, NoiseDamping.Averaged),
        ("mSK-ROCK (Chebyshev)", Method.MskRock, NoiseDamping.Chebyshev),
        ("SK-ROCK", Method.SkRock, NoiseDamping.Averaged),
    ];

    public static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
