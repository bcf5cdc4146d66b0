using MskRock.Worker;

namespace MskRock.Storage.Tests;

/// <summary>
/// Data/version-4.mskrock holds two ensembles of MskRock 0.3.0: 11,000 paths of a pendulum with distributions and covariances, and 50
/// kept paths of a neuron with distributions and events. It is never made again.
/// </summary>
public sealed class Version4Tests
{
    private static readonly SolverOptions Swings = new() { StepSize = 0.1, Seed = 7, Distributions = true, Covariances = true, OnWarning = _ => { } };
    private readonly Ensemble pendulum, neuron;

    public Version4Tests()
    {
        using FileStream file = File.OpenRead(Path.Combine(AppContext.BaseDirectory, "Data", "version-4.mskrock"));
        (pendulum, neuron) = (Ensemble.Load(file), Ensemble.Load(file));
    }

    [Fact]
    public void ItLoadsWhole()
    {
        Assert.Equal(Enumerable.Range(0, 50).Select(path => neuron.PathState(path, 0)[0]).Order().ElementAt(24), neuron.Quantile(0, 0.5)[0]);
        Assert.Equal(neuron.Event("Spike").Probability(^1), neuron.Event("Spike").FirstTimeHistogram().Counts.Sum() / 50.0);
        Assert.Equal(pendulum.Paths, pendulum.Histogram(0, 1).Counts.Sum());
    }

    [Fact]
    public void ItMergesWithANewShard()
    {
        (Ensemble merged, Ensemble whole) = (Ensemble.Merge(pendulum, new Pendulum().Run(3000, Swings with { FirstPath = 11_000 })), new Pendulum().Run(14_000, Swings));
        Assert.Equal(whole.Covariance(0, 0, 1), merged.Covariance(0, 0, 1), 1e-6);
        Assert.All([0.01, 0.5, 0.9], p => Assert.Equal(whole.Quantile(0, p)[1], merged.Quantile(0, p)[1], 1e-6));
    }
}
