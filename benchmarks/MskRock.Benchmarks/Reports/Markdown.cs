using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MskRock.Benchmarks.Timing;
using MskRock.Simd;

namespace MskRock.Benchmarks.Reports;

/// <summary>The pieces of the printed tables.</summary>
internal static class Markdown
{
    public static int Lanes =>
        WideLanes.AreFaster ? Vector512<double>.Count : Vector.IsHardwareAccelerated ? Vector<double>.Count : 1;

    public static void Header(params string[] titles)
    {
        Row(titles);
        Console.WriteLine($"|{string.Concat(titles.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => Math.Abs(seconds) switch
    {
        < 1e-6 => $"{Digits(seconds * 1e9)} ns",
        < 1e-3 => $"{Digits(seconds * 1e6)} µs",
        < 1 => $"{Digits(seconds * 1e3)} ms",
        _ => $"{Digits(seconds)} s",
    };

    public static string Digits(double value) => Math.Abs(value) switch
    {
        < 10 => $"{value:F2}",
        < 100 => $"{value:F1}",
        _ => $"{value:N0}",
    };

    public static void Footer(Race race, string? compiler = null) => Console.WriteLine(
        $"\n{Processor()}, {Environment.ProcessorCount} cores, {Lanes} lanes; {RuntimeInformation.OSDescription}; " +
        $"{RuntimeInformation.FrameworkDescription}{(compiler is null ? "" : $"; {compiler}")}. " +
        $"Medians of {race.Rounds} interleaved rounds, in {(race.Clock == ClockKind.Cpu ? "thread CPU" : "wall")} time.");

    private static string Processor()
    {
        const string Info = "/proc/cpuinfo";
        string[][] lines = File.Exists(Info) ? [.. File.ReadLines(Info).Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))] : [];
        string? Field(string name) => lines.FirstOrDefault(line => line[0] == name)?[1];
        return Field("model name") is { } model
            ? $"{model} (family {Field("cpu family")}, model {Field("model")})"
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER") ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
