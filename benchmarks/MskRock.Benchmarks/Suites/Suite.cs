using System.Runtime.Intrinsics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MskRock.Benchmarks.Baselines;
using MskRock.Benchmarks.Workloads;
using Perfolizer.Horology;
using Summary = BenchmarkDotNet.Reports.Summary;

namespace MskRock.Benchmarks.Suites;

/// <summary>Runs BenchmarkDotNet in this process, with short jobs, and says what this machine cannot run.</summary>
internal static class Suite
{
    public static bool Run(string[] arguments)
    {
        (bool Lacking, string Method, string Reason)[] needs =
        [
            (NativeProgram.CompilerVersion is null, nameof(HeatShockBenchmarks.Cpp), NativeProgram.NoCompiler),
            (!Vector512.IsHardwareAccelerated, nameof(StepBenchmarks.ByHandVector512), "no AVX-512"),
            (PublishedNetwork.Workload is null, "The published network", PublishedNetwork.Absent),
        ];
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithWarmupCount(5).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(150)).AsDefault();
        string[] skipped = [.. needs.Where(need => need.Lacking).Select(need => need.Method)];
        IConfig config = DefaultConfig.Instance.AddJob(job)
            .AddFilter(new SimpleFilter(benchmark => !skipped.Contains(benchmark.Descriptor.WorkloadMethod.Name)));
        arguments = arguments.Length == 0 ? ["--filter", "*"] : arguments;
        Summary[] summaries = [.. BenchmarkSwitcher.FromAssembly(typeof(Suite).Assembly).Run(arguments, config)];
        foreach ((_, string method, string reason) in needs.Where(need => need.Lacking))
        {
            Console.WriteLine($"{method} is skipped: {reason}.");
        }

        return summaries.All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success));
    }
}
