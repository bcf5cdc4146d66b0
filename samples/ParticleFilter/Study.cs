namespace MskRock.Samples.ParticleFilter;

/// <summary>Both filters after one measurement.</summary>
/// <param name="Time">When.</param>
/// <param name="Particles">What the particle filter believes.</param>
/// <param name="Exact">What the Kalman filter believes.</param>
/// <param name="EffectiveCount">See <see cref="Filter.EffectiveCount"/>.</param>
/// <param name="Bytes">What the particle filter's update allocated.</param>
internal readonly record struct Reading(double Time, Belief Particles, Belief Exact, double EffectiveCount, long Bytes)
{
    /// <summary>The sampling error of the particles' mean. What earlier resampling left adds about as much variance again.</summary>
    public double StandardError => Math.Sqrt(2 * Exact.Variance / EffectiveCount);
}

/// <summary>Gives both filters the measurements of one simulated signal.</summary>
internal static class Study
{
    public static Reading[] Run(int particles, int measurements, ulong seed)
    {
        double[] times = [.. Enumerable.Range(1, measurements).Select(k => k * Sensor.Interval)];
        Solution signal = new Sensor().Solve([0, 0], 0, times[^1], new SolverOptions { StepSize = 0.001, Seed = seed + 1, SaveAt = times });
        (var filter, var kalman, var random) = (new Filter(particles, seed), new Kalman(), new Random((int)seed + 1));
        var readings = new Reading[measurements];
        for (int k = 0; k < measurements; k++)
        {
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
            double measurement = signal.State(k)[0] + (Sensor.MeasurementError * normal);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Belief belief = filter.Update(k + 1, measurement);
            readings[k] = new(times[k], belief, kalman.Update(measurement), filter.EffectiveCount, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        return readings;
    }
}
