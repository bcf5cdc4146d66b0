namespace MskRock.Ensembles;

/// <summary>Sums of the products of two components' deviations. Each update goes before that of the moments, whose means it reads.</summary>
internal sealed class CrossProducts(int times, int dimension)
{
    /// <summary>For each saved time, the pairs (1, 0), (2, 0), (2, 1), (3, 0) and so on.</summary>
    public double[][] Sums { get; } = [.. Enumerable.Range(0, times).Select(_ => new double[PairsOf(dimension)])];

    public static long PairsOf(long dimension) => dimension * (dimension - 1) / 2;

    public double Of(int time, int i, int j) => Sums[time][PairsOf(Math.Max(i, j)) + Math.Min(i, j)];

    /// <summary>Adds one path's state, after the count of the moments has been raised for that path.</summary>
    public void Add(int time, ReadOnlySpan<double> x, RunningMoments moments) => Add(Sums[time], x, moments.Means[time], 1 - (1.0 / moments.Count));

    public void Add(CrossProducts later, RunningMoments ofThese, RunningMoments ofLater)
    {
        for (int time = 0; time < times && ofLater.Count > 0; time++)
        {
            Add(Sums[time], ofLater.Means[time], ofThese.Means[time], (double)ofThese.Count * ofLater.Count / (ofThese.Count + ofLater.Count));
            for (int k = 0; k < Sums[time].Length; k++)
            {
                Sums[time][k] += later.Sums[time][k];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(double[] sums, ReadOnlySpan<double> x, double[] means, double weight)
    {
        for (int i = 1, at = 0; i < x.Length; i++)
        {
            double weighted = weight * (x[i] - means[i]);
            for (int j = 0; j < i; j++)
            {
                sums[at++] += weighted * (x[j] - means[j]);
            }
        }
    }
}
