namespace MskRock.Ensembles;

/// <summary>Means and sums of squared deviations, by Welford's update and Chan's merge: a spread of 80 survives a mean of 5e8.</summary>
internal sealed class RunningMoments(int times, int quantities)
{
    public long Count { get; set; }

    public double[][] Means { get; } = [.. Enumerable.Range(0, times).Select(_ => new double[quantities])];

    public double[][] Squares { get; } = [.. Enumerable.Range(0, times).Select(_ => new double[quantities])];

    /// <summary>The sample variance, which is zero for a single path.</summary>
    public double Variance(int time, int quantity) => Squares[time][quantity] / Math.Max(1, Count - 1);

    public double Spread(int time, int quantity) => Math.Sqrt(Variance(time, quantity));

    /// <summary>Adds one path's values at one time, after <see cref="Count"/> has been raised for that path.</summary>
    [MethodImpl(Jit.Inline)]
    public void Add(int time, ReadOnlySpan<double> values)
    {
        (double[] means, double[] squares, double share) = (Means[time], Squares[time], 1.0 / Count);
        for (int i = 0; i < values.Length; i++)
        {
            double deviation = values[i] - means[i];
            means[i] += deviation * share;
            squares[i] += deviation * (values[i] - means[i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public void Add(RunningMoments other)
    {
        if (other.Count == 0)
        {
            return;
        }

        double share = (double)other.Count / (Count + other.Count), weight = Count * share;
        for (int time = 0; time < Means.Length; time++)
        {
            for (int i = 0; i < Means[time].Length; i++)
            {
                double gap = other.Means[time][i] - Means[time][i];
                Means[time][i] += gap * share;
                Squares[time][i] += other.Squares[time][i] + (gap * weight * gap);
            }
        }

        Count += other.Count;
    }

    public void Clear()
    {
        Count = 0;
        Array.ForEach(Means, Array.Clear);
        Array.ForEach(Squares, Array.Clear);
    }
}
