using MskRock.Benchmarks.Workloads;

namespace MskRock.Baselines.Tests;

public sealed class NeuronTests
{
    [Fact]
    public void TheNeuronFiresAlikeWithOurFunctionsAndWithMath()
    {
        SolverOptions options = Neuron.Workload.Options with { SaveAt = [.. Enumerable.Range(1, 199).Select(k => k / 4.0)], KeepPaths = true };
        Ensemble ours = (Neuron.Workload with { Paths = 8 }).Solve(options), theirs = (Neuron.WithMath with { Paths = 8 }).Solve(options);
        double[] voltages = Voltages(ours);

        // At 10 µA/cm² the membrane fires at once, and then about every 15 ms.
        Assert.Equal(4, voltages.Zip(voltages.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0));
        Assert.All(voltages.Zip(Voltages(theirs)), pair => Assert.Equal(pair.Second, pair.First, 1e-6));

        static double[] Voltages(Ensemble ensemble) => [.. Enumerable.Range(0, 200).Select(k => ensemble.PathState(0, k)[Neuron.V])];
    }
}
