using System.ComponentModel;
using System.Globalization;
using MskRock.Benchmarks.Timing;

namespace MskRock.Benchmarks.Baselines;

/// <summary>A C++ baseline, compiled for this machine into a temporary folder. Such programs read and print numbers.</summary>
internal sealed class NativeProgram : IDisposable
{
    public const string NoCompiler = "no C++ compiler; install g++, or name one in CXX";
    private static readonly string[] Optimized = ["-std=c++17", "-O3", "-march=native", "-fno-math-errno", "-ffp-contract=fast"];
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mskrock-cpp-");

    /// <param name="source">Its path below Baselines.</param>
    /// <param name="flags">What the compiler gets after the source.</param>
    /// <param name="model">The text that the source includes as model.hpp.</param>
    public NativeProgram(string source, string[] flags, string model = "")
    {
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "model.hpp"), model);
            string path = Path.Combine(AppContext.BaseDirectory, "Baselines", source);
            Child.Run(Compiler, [.. Optimized, "-I", folder.FullName, path, .. flags, "-o", Executable]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The compiler's name and version, or null if there is none.</summary>
    public static string? CompilerVersion => Ask(["--version"])?.Split('\n')[0].Trim();

    public string Executable => Path.Combine(folder.FullName, "baseline.exe");

    private static string Compiler => Environment.GetEnvironmentVariable("CXX") is { Length: > 0 } named ? named : "g++";

    /// <summary>The text after the preprocessor, or null if there is no compiler.</summary>
    public static string? Preprocess(string text) => Ask(["-E", "-P", "-x", "c++", "-"], text);

    public static string Text(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    public static string Text(IEnumerable<double> numbers) => string.Join(' ', numbers.Select(Text));

    public static double[] Numbers(string text) =>
        [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

    public void Dispose() => folder.Delete(recursive: true);

    private static string? Ask(string[] arguments, string? input = null)
    {
        try
        {
            return Child.Run(Compiler, arguments, input);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
