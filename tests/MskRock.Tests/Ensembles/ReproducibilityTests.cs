using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Runtime.Intrinsics;
using MskRock.Samples.HeatShock;

namespace MskRock.Tests.Ensembles;

public class ReproducibilityTests
{
    private static readonly SolverOptions Options = new() { StepSize = 0.05, Seed = 11, FirstPath = 3, SaveAt = [0.33], KeepPaths = true, OnWarning = _ => { } };

    public static TheoryData<string> Workloads => ["cubic", "cubic, single rate", "cubic, averaged", "blow-ups", "rod", "heat shock", "fixed stages", "wall"];

    /// <summary>What a process with narrower hardware runs: the widths, then each workload's results on lanes and as scalar code.</summary>
    internal static void Main(string[] arguments)
    {
        if (arguments is ["functions"])
        {
            Functions.FunctionTests.CheckAll();
            return;
        }

        Console.WriteLine($"{Vector512.IsHardwareAccelerated} {Vector.IsHardwareAccelerated} {Vector<double>.Count}");
        foreach (string workload in Workloads)
        {
            bool same = Numbers(Solve(workload, 13, Options)).SequenceEqual(Numbers(Solve(workload, 13, Options with { Vectorize = false })));
            Console.WriteLine(same ? "same" : workload + " differs");
        }

        Console.WriteLine(string.Join(' ', Smooth().Select(value => value.ToString("R", CultureInfo.InvariantCulture))));
    }

    [Theory]
    [MemberData(nameof(Workloads))]
    public void ThreadsAndLanesDoNotChangeABit(string workload)
    {
        double[] expected = Numbers(Solve(workload, 61, Options with { MaxDegreeOfParallelism = 1, Vectorize = false }));
        Assert.All([1, 2, 7], threads => Assert.Equal(expected, Numbers(Solve(workload, 61, Options with { MaxDegreeOfParallelism = threads }))));
    }

    /// <summary>From path 3 on, every batch of sixteen lies across two groups.</summary>
    [Fact]
    public void LanesCheckTheSamePathsAsScalarCode()
    {
        string Report(bool vectorize) => new Relaxation { Lambda = 10, Sigma = 0.3 }
            .SolveEnsemble([1, 1], 0, 1, 600, new SolverOptions { FirstPath = 3, Vectorize = vectorize }).Accuracy.ToString();

        // 600 paths need at least 3·√600 pairs, so one group in eight is paired: paths 3 to 15, and the first sixteen of each later 128.
        Assert.Contains("on 77 pairs", Report(true), StringComparison.Ordinal);
        Assert.Equal(Report(false), Report(true));
    }

    [Fact]
    public void AnyPathCanBeReplayedAlone()
    {
        Ensemble ensemble = Solve("cubic", 40, Options);
        Solution[] replays = [.. Enumerable.Range(3, 40).Select(path => new Cubic().Solve([1, 2, 0], 0, 1, Options with { FirstPath = path }))];
        Assert.All(replays.Index(), each => Assert.Equal(each.Item.Final, ensemble.PathState(3 + each.Index, ^1)));
        Assert.Equal(replays.Sum(replay => replay.Statistics.FastEvaluations), ensemble.Statistics.FastEvaluations);

        // The lanes really did part ways.
        Assert.True(replays.DistinctBy(replay => replay.Statistics.RetriedSteps).Count() > 2);
        Assert.True(replays.DistinctBy(replay => replay.Statistics.MaxStages).Count() > 1);
    }

    [SkippableTheory]
    [InlineData("DOTNET_EnableAVX512", "False True")]
    [InlineData("DOTNET_EnableAVX2", "False True 2")]
    [InlineData("DOTNET_EnableHWIntrinsic", "False False")]
    public void NarrowerHardwareGivesTheSameResults(string setting, string widths)
    {
        Skip.If(setting.Contains("AVX", StringComparison.Ordinal) && !System.Runtime.Intrinsics.X86.Avx2.IsSupported, "The switch is for x86.");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(host, [typeof(ReproducibilityTests).Assembly.Location]) { RedirectStandardOutput = true, Environment = { [setting] = "0" } };
        using Process process = Process.Start(start);
        string[] lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Assert.StartsWith(widths, lines[0]);
        Assert.Equal(Enumerable.Repeat("same", Workloads.Count), lines[1..^1]);

        // Without fused multiply-adds the last bits differ.
        Assert.All(Smooth().Zip(lines[^1].Split(' ')), pair => Assert.Equal(pair.First, double.Parse(pair.Second, CultureInfo.InvariantCulture), 1e-12));
    }

    private static double[] Smooth() => [.. new ReferenceInLocals().SolveEnsemble([0.5, 1, 0, 2], 0, 1, 16, Options).Mean(^1)];

    private static Ensemble Solve(string workload, int paths, SolverOptions options) => workload switch
    {
        "cubic" => new Cubic().SolveEnsemble([1, 2, 0], 0, 1, paths, options),
        "cubic, single rate" => Solve("cubic", paths, options with { Method = Method.SkRock }),
        "cubic, averaged" => Solve("cubic", paths, options with { NoiseDamping = NoiseDamping.Averaged }),
        "blow-ups" => new Riccati(1).SolveEnsemble([1, 0.7], 0, 1.5, paths, options),
        "wall" => new Wall(1).SolveEnsemble([0.1], 0, 1, paths, options),
        "rod" => new Rod(37, 30, 0.5).SolveEnsemble([.. Enumerable.Range(0, 37).Select(i => Math.Sin(i))], 0, 1, paths, options),
        "fixed stages" => new ReferenceUnrolled().SolveEnsemble([0.5, 1, 0, 2], 0, 1, paths, options),
        _ => new PaperHeatShock().SolveEnsemble(HeatShockNetwork.InitialState, 0, 0.4, paths, options with { StepSize = HeatShockNetwork.StepSize }),
    };

    private static double[] Numbers(Ensemble ensemble) =>
    [
        .. ensemble.Mean(0), .. ensemble.Mean(^1), .. ensemble.StandardDeviation(^1), ensemble.FailedPaths, ensemble.Statistics.Steps,
        ensemble.Statistics.FastEvaluations, ensemble.Statistics.SlowEvaluations, ensemble.Statistics.MeanFastRadius,
        .. Enumerable.Range(3, (int)(ensemble.Paths + ensemble.FailedPaths)).SelectMany(path => ensemble.PathState(path, ^1).ToArray()),
    ];
}
