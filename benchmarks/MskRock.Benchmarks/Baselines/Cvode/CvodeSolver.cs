using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Baselines.Cvode;

/// <summary>In the order of cvode.cpp. Both kinds of BDF have the exact Jacobian, and Adams iterates to a fixed point.</summary>
internal enum CvodeMethod
{
    BdfDense,
    BdfKlu,
    Adams,
}

internal sealed record CvodeSettings(CvodeMethod Method, double Relative, double[] Absolute);

/// <summary>A solve by CVODE, which times itself. <paramref name="States"/> has a row for each saved time.</summary>
internal sealed record CvodeSolution(double WallSeconds, double CpuSeconds, long Steps, double[][] States)
{
    public double Seconds(ClockKind clock) => clock == ClockKind.Cpu ? CpuSeconds : WallSeconds;
}

/// <summary>SUNDIALS CVODE, compiled with one model's equations.</summary>
internal sealed class CvodeSolver : IDisposable
{
    public const string Absent = "no SUNDIALS 6 or later with KLU, or no C++ compiler; install libsundials-dev and g++";

    // Debian keeps the headers of KLU in a folder of their own.
    private static readonly string[] Flags =
    [
        "-I/usr/include/suitesparse", "-lsundials_cvode", "-lsundials_nvecserial", "-lsundials_sunlinsolklu", "-lsundials_sunmatrixsparse",
    ];

    private readonly NativeProgram program;
    private readonly Child child;

    public CvodeSolver(string modelPath)
    {
        string[] core = Version?.StartsWith("6.", StringComparison.Ordinal) == true ? [] : ["-lsundials_core"];
        program = new NativeProgram("Cvode/cvode.cpp", [.. Flags, .. core], ModelHeader.Of(modelPath));
        child = Child.Of(program.Executable);
    }

    /// <summary>The version of SUNDIALS, or null if none will do.</summary>
    public static string? Version { get; } = NativeProgram.Preprocess("""
        #if __has_include(<sundials/sundials_context.h>) && __has_include(<sunlinsol/sunlinsol_klu.h>)
        #include <sundials/sundials_config.h>
        SUNDIALS_VERSION
        #endif
        """)?.Trim().Trim('"') is { Length: > 0 } version ? version : null;

    /// <summary>Solves from time 0 with evenly spaced saves, over and over for some seconds. Returns null if CVODE gives up.</summary>
    public CvodeSolution? Solve(CvodeSettings settings, double end, int saves, double seconds = 0)
    {
        child.Send(NativeProgram.Text([(int)settings.Method, settings.Relative, end, saves, seconds, .. settings.Absolute]));
        return NativeProgram.Numbers(child.Receive()) is [double wall, double cpu, double steps, .. double[] states]
            ? new CvodeSolution(wall, cpu, (long)steps, [.. states.Chunk(settings.Absolute.Length)])
            : null;
    }

    public void Dispose()
    {
        child.Dispose();
        program.Dispose();
    }
}
