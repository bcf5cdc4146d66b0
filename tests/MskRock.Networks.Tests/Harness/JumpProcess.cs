namespace MskRock.Networks.Tests.Harness;

/// <summary>A reaction of a <see cref="JumpProcess"/>: its rate, and what it adds to each species.</summary>
internal sealed record Jump(Func<double[], double> Rate, params int[] Changes);

/// <summary>Gillespie's direct method, which simulates exactly what the Langevin equation approximates.</summary>
internal sealed class JumpProcess(params Jump[] jumps)
{
    /// <summary>Each path's state at the end time.</summary>
    public double[][] Simulate(double[] start, double end, int paths)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, paths).Select(_ => Path([.. start], end, random))];
    }

    private double[] Path(double[] x, double end, Random random)
    {
        double[] cumulative = new double[jumps.Length];
        for (double t = 0; ;)
        {
            double total = 0;
            for (int j = 0; j < jumps.Length; j++)
            {
                cumulative[j] = total += jumps[j].Rate(x);
            }

            t -= Math.Log(1 - random.NextDouble()) / total;
            if (total == 0 || t > end)
            {
                return x;
            }

            double pick = total * random.NextDouble();
            int[] changes = jumps[Array.FindIndex(cumulative, sum => pick < sum)].Changes;
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += changes[i];
            }
        }
    }
}
