using System.Diagnostics.CodeAnalysis;
using BenchmarkDotNet.Attributes;

namespace MskRock.Samples.Race;

/// <summary>The time and the allocations of a path, for each contender at the target error.</summary>
[MemoryDiagnoser]
[SuppressMessage("Performance", "CA1822", Justification = "BenchmarkDotNet calls instance methods.")]
public class Race
{
    internal static readonly Contender OfEuler = Contender.AtTheTargetError(Contenders.Euler());
    internal static readonly Contender OfTheSameScheme = Contender.AtTheTargetError(Contenders.SameSchemeByHand());
    internal static readonly Contender OfStep = Contender.AtTheTargetError(Contenders.Step());
    internal static readonly Contender OfStepMany = Contender.AtTheTargetError(Contenders.StepMany());

    [Benchmark(OperationsPerInvoke = Contender.Paths)]
    public double[] EulerByHand() => OfEuler.Solve();

    [Benchmark(OperationsPerInvoke = Contender.Paths, Baseline = true)]
    public double[] SameSchemeByHand() => OfTheSameScheme.Solve();

    [Benchmark(OperationsPerInvoke = Contender.Paths)]
    public double[] Step() => OfStep.Solve();

    [Benchmark(OperationsPerInvoke = Contender.Paths)]
    public double[] StepMany() => OfStepMany.Solve();
}
