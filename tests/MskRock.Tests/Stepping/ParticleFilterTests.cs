using MskRock.Samples.ParticleFilter;

namespace MskRock.Tests.Stepping;

public class ParticleFilterTests
{
    [Fact]
    public void ItMatchesTheKalmanFilterAndAllocatesNothing()
    {
        // Among 80 figures, chance passes 4.5 standard errors once in 2000 runs.
        Reading[] readings = Study.Run(10_000, 40, seed: 1);
        Assert.All(readings, each => Assert.Equal(each.Exact.Mean, each.Particles.Mean, 4.5 * each.StandardError));
        Assert.All(readings, each => Assert.Equal(1, each.Particles.Variance / each.Exact.Variance, 4.5 * Math.Sqrt(2 * 2 / each.EffectiveCount)));

        // A collection on another thread can nudge the counter.
        Assert.InRange(readings.Skip(1).Count(each => each.Bytes != 0), 0, 2);
    }
}
