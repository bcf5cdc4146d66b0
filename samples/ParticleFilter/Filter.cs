namespace MskRock.Samples.ParticleFilter;

/// <summary>What a filter believes of the signal.</summary>
internal readonly record struct Belief(double Mean, double Variance);

/// <summary>A bootstrap particle filter. It allocates nothing after its first update.</summary>
internal sealed class Filter(int count, ulong seed)
{
    private readonly Sensor.Stepper stepper = new Sensor().CreateStepper(new SolverOptions { StepSize = 0.005, Seed = seed });
    private readonly Random random = new((int)seed);
    private readonly double[] weights = new double[count];

    // One row (u, v) after another. All particles start at zero.
    private double[] particles = new double[2 * count], survivors = new double[2 * count];

    /// <summary>How many particles of equal weight would have known as much at the last update.</summary>
    public double EffectiveCount { get; private set; }

    /// <summary>Moves on to measurement number <paramref name="k"/>, counted from 1, and takes it in.</summary>
    public Belief Update(int k, double measurement)
    {
        // Row i takes the noise of path i, so copies of one particle drift apart again.
        ReadOnlySpan<int> failed = stepper.AdvanceMany((k - 1) * Sensor.Interval, k * Sensor.Interval, particles);
        for (int i = 0; i < count; i++)
        {
            double miss = (measurement - particles[2 * i]) / Sensor.MeasurementError;
            weights[i] = Math.Exp(-miss * miss / 2);
        }

        foreach (int row in failed)
        {
            weights[row] = 0;
        }

        (double total, double squares, double first, double second) = (0, 0, 0, 0);
        for (int i = 0; i < count; i++)
        {
            (double weight, double v) = (weights[i], particles[(2 * i) + 1]);
            (total, squares, first, second) = (total + weight, squares + (weight * weight), first + (weight * v), second + (weight * v * v));
        }

        EffectiveCount = total * total / squares;
        Resample(total);
        return new Belief(first / total, (second / total) - (first * first / (total * total)));
    }

    // Systematic resampling: evenly spaced marks on the particles' cumulated weights.
    private void Resample(double total)
    {
        (double offset, double reached, int source) = (random.NextDouble(), weights[0], 0);
        for (int i = 0; i < count; i++)
        {
            while (reached < (i + offset) * total / count && source < count - 1)
            {
                reached += weights[++source];
            }

            (survivors[2 * i], survivors[(2 * i) + 1]) = (particles[2 * source], particles[(2 * source) + 1]);
        }

        (particles, survivors) = (survivors, particles);
    }
}
