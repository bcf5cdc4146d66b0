namespace MskRock.Networks.Tests.Equation;

/// <summary>Past a few hundred reactions, those of one shape run as a loop over a table.</summary>
public sealed class LargeNetworkTests
{
    private const int Size = 150;

    [Fact]
    public void LoopsGiveTheDriftAndNoiseOfEachReaction()
    {
        IEnumerable<int> all = Enumerable.Range(0, Size);
        var build = Build.Of(
            $"species {string.Join(", ", all.Select(i => $"X{i}"))}\nk0 = 1; k1 = 4; k2 = 9\n" + string.Concat(all.Select(i =>
                $"X{i} + X{Next(i)} => 2 X{Next(i + 1)}; k{i % 3}*X{i}*X{Next(i)}\nX{i} -> ; k1*X{i} - k{i % 2}\n")) + "=> X0; 7*time + 25",
            ", FastReactions = []");
        Assert.Contains("reactions of one shape", build.GeneratedCode, StringComparison.Ordinal);

        INetwork network = build.Create().With("k2", 16);
        double[] k = [1, 4, 16], x = [.. all.Select(i => i is 5 or 6 ? -1.0 : i + 1)], drift = [25, .. new double[Size - 1]];

        // The bindings multiply the molecules around the ring, so a negative population counts as zero in them.
        double Binding(int i) => k[i % 3] * Math.Max(x[i], 0) * Math.Max(x[Next(i)], 0);
        foreach (int i in all)
        {
            drift[i] -= Binding(i) + (4 * x[i]) - k[i % 2];
            drift[Next(i)] -= Binding(i);
            drift[Next(i + 1)] += 2 * Binding(i);
        }

        const int processes = (3 * Size) + 1;
        double[] noise = new double[processes];
        (noise[3 * 18], noise[3 * 19], noise[3 * 20]) = (2 * Math.Sqrt(Binding(18)), -Math.Sqrt(Binding(19)), -Math.Sqrt(Binding(20)));
        (noise[(3 * 20) + 1], noise[(3 * 20) + 2]) = (-Math.Sqrt(4 * x[20]), 1);
        Close.To(drift, network.Drift(x, processes));
        Close.To(noise, network.Noise(20, x, processes));

        double[] start = [.. all.Select(i => 100.0 + i)];
        var options = new SolverOptions { StepSize = 1e-5 };
        Assert.Contains("Ensembles run on vector lanes", build.GeneratedCode, StringComparison.Ordinal);
        Assert.Equal(
            network.SolveEnsemble(start, 0, 1e-4, 16, options with { Vectorize = false }).Mean(^1),
            network.SolveEnsemble(start, 0, 1e-4, 16, options).Mean(^1));
    }

    private static int Next(int i) => (i + 1) % Size;
}
