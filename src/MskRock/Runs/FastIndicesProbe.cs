namespace MskRock.Runs;

/// <summary>Catches a <c>Fast</c> that reads or writes outside the user's <c>FastIndices</c>, by calling it on doctored states.</summary>
internal static class FastIndicesProbe
{
    public static void Check(IKernel kernel, Scheme scheme, double t, ReadOnlySpan<double> start)
    {
        int[] forbidden = scheme.Forbidden;
        if (forbidden.Length == 0)
        {
            return;
        }

        double[] x = start.ToArray(), doctored = new double[x.Length], expected = new double[x.Length], actual = new double[x.Length];
        Probe();

        // A start full of zeros or equal values hides most terms, so look at a generic state too.
        for (int i = 0; i < x.Length; i++)
        {
            x[i] += (Math.Abs(x[i]) + 1) * 0.01 * (1 + (ComponentSet.Scramble(i) / (double)ulong.MaxValue));
        }

        Probe();

        void Probe()
        {
            Array.Clear(expected);
            kernel.EvaluateFast(t, x, expected);
            CheckWrites(scheme, expected, 1);

            // NaN spreads through any arithmetic; the other two flip comparisons.
            foreach (double poison in (ReadOnlySpan<double>)[double.NaN, 1e100, -1e100])
            {
                (int from, int to) = (0, forbidden.Length);
                if (Reacts(0, to, poison))
                {
                    while (to - from > 1)
                    {
                        int middle = (from + to) / 2;
                        (from, to) = Reacts(0, middle, poison) ? (from, middle) : (middle, to);
                    }

                    throw Stray(scheme, "reads", forbidden[from]);
                }
            }
        }

        bool Reacts(int from, int to, double poison)
        {
            x.CopyTo(doctored, 0);
            foreach (int i in forbidden.AsSpan(from..to))
            {
                doctored[i] = poison;
            }

            Array.Clear(actual);
            kernel.EvaluateFast(t, doctored, actual);
            return !actual.AsSpan().SequenceEqual(expected);
        }
    }

    /// <summary>Refuses an output of <c>Fast</c> that is not zero outside the declared set.</summary>
    public static void CheckWrites(Scheme scheme, ReadOnlySpan<double> output, int width)
    {
        foreach (int i in scheme.Forbidden)
        {
            for (int lane = 0; lane < width; lane++)
            {
                if (output[(i * width) + lane] != 0)
                {
                    throw Stray(scheme, "writes", i);
                }
            }
        }
    }

    private static ArgumentException Stray(Scheme scheme, string verb, int index) => new(Require.Text(
        $"{scheme.Shape.Name}.Fast {verb} component {index}, which is not in FastIndices. List every component that it reads or writes."));
}
