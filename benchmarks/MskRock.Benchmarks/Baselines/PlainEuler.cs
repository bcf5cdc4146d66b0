using System.Runtime.CompilerServices;
using MskRock.Benchmarks.Workloads;

namespace MskRock.Benchmarks.Baselines;

/// <summary>The loop that a user would write for <see cref="Decay"/>: one path at a time, with System.Random and the polar method.</summary>
internal static class PlainEuler
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Summary Solve(Workload workload)
    {
        // Only an unseeded Random has the fast generator.
        (var random, var summary, double[] end) = (new Random(), new Summary(1), new double[1]);
        (double h, double noise, int steps) = (workload.StepSize, Decay.Sigma * Math.Sqrt(workload.StepSize), workload.Steps);
        for (int path = 0; path < workload.Paths; path++)
        {
            double x = workload.Start[0];
            for (int n = 0; n < steps; n += 2)
            {
                double u, v, square;
                do
                {
                    (u, v) = ((2 * random.NextDouble()) - 1, (2 * random.NextDouble()) - 1);
                    square = (u * u) + (v * v);
                }
                while (square >= 1 || square == 0);
                double scale = noise * Math.Sqrt(-2 * Math.Log(square) / square);
                x += (scale * u) - (h * x);
                x += (scale * v) - (h * x);
            }

            end[0] = x;
            summary.Add(end);
        }

        return summary;
    }
}
