using BenchmarkDotNet.Attributes;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Suites;

/// <summary>One path on the mesh and on one ten times its size: time and memory should both grow tenfold.</summary>
[MemoryDiagnoser]
public class MeshGrowthBenchmarks
{
    private readonly Workload small = Workload.Mesh(100_000), large = Workload.Mesh(1_000_000);

    [Benchmark(Baseline = true)]
    public Ensemble HundredThousand() => small.Solve();

    [Benchmark]
    public Ensemble Million() => large.Solve();
}
