using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;
using MskRock.Benchmarks.Baselines.Cpp;
using MskRock.Benchmarks.Baselines.Library;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Suites;

/// <summary>A whole heat shock ensemble against the baselines. Here the textbook C++ pays for starting its process.</summary>
[MemoryDiagnoser]
[SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls the cleanup.")]
public class HeatShockBenchmarks
{
    private readonly Workload workload = Workload.HeatShock;
    private readonly LibraryEnsemble library = new(LibraryProblems.HeatShock);
    private CppSolver? cpp;

    [GlobalSetup(Target = nameof(Cpp))]
    public void Compile() => cpp = new CppSolver(CppSolver.Textbook);

    [GlobalCleanup(Target = nameof(Cpp))]
    public void Delete() => cpp?.Dispose();

    [Benchmark(Baseline = true)]
    public object Generated() => workload.Solve();

    [Benchmark]
    public object Delegates() => library.Solve(workload);

    [Benchmark]
    public object Cpp() => cpp!.Solve(workload);
}
