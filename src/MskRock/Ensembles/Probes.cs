namespace MskRock.Ensembles;

/// <summary>
/// Tells functions apart by their values at fixed states. Saved files hold these values, so the states must never change.
/// They are compared with a tolerance, since math libraries differ in their last bits.
/// </summary>
internal static class Probes
{
    private const int TermStates = 8, ObservableStates = 64, MostSums = 64, StartValues = 1024;
    private const double Tolerance = 1e-10, RoundingOfLargest = 4e-15;

    /// <summary>A row for each term and state. States stay near the start, with its signs, where the terms are surely meant to work.</summary>
    public static double[][] OfTerms(IReadOnlyList<TermCall> terms, Run run)
    {
        if (terms.Count == 0)
        {
            return [];
        }

        double[] start = run.Start, x = new double[start.Length], dx = new double[start.Length], dW = new double[run.Shape.NoiseDimension];
        List<double[]> rows = [];
        for (int k = 0; k < TermStates; k++)
        {
            double t = run.StartTime + ((run.Times[^1] - run.StartTime) * (k + Scatter(0, k)) / TermStates), reach = (k + 1) / 16.0;
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = start[i] == 0 ? reach * Scatter(i, k) : start[i] * (1 + ((k % 2 == 0 ? reach : -reach) * Scatter(i, k)));
            }

            for (int i = 0; i < dW.Length; i++)
            {
                dW[i] = Scatter(i, k + TermStates);
            }

            foreach (TermCall term in terms)
            {
                Array.Clear(dx);
                rows.Add(Attempt(() => term(t, x, dW, dx)) ? Fold(dx) : [double.NaN]);
            }
        }

        return [.. rows];
    }

    /// <summary>A row for each of the first paths' random starts, or none. Enough are drawn to show a change in a small probability.</summary>
    public static double[][] OfStarts(Run run) => RandomStarts.For(run) is { } starts
        ? [.. Enumerable.Range(0, Math.Clamp(StartValues / run.Start.Length, TermStates, StartValues)).Select(path => Fold([.. starts.Of(path)]))]
        : [];

    /// <summary>A row for each observable. It is all that a file of version 1 knows of them.</summary>
    public static double[][] OfObservables(StateFunction[] observables, double[] start, double[] times)
    {
        double[][] rows = Array.ConvertAll(observables, _ => new double[ObservableStates]);
        double[] x = new double[observables.Length == 0 ? 0 : start.Length];
        double reach = 1.0 / 64;
        for (int k = 0; k < ObservableStates; k++, reach *= -1.1875)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = start[i] + ((start[i] == 0 ? 1 : start[i]) * reach * Scatter(i, k));
            }

            for (int j = 0; j < observables.Length; j++)
            {
                rows[j][k] = ValueOf(observables[j], times[k / 2 % times.Length], x);
            }
        }

        return rows;
    }

    /// <summary>NaN where the observable throws.</summary>
    public static double ValueOf(StateFunction observable, double t, double[] x)
    {
        double value = double.NaN;
        Attempt(() => value = observable(t, x));
        return value;
    }

    public static bool Agree(double[] left, double[] right)
    {
        double floor = RoundingOfLargest * left.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return left.Length == right.Length && left.Zip(right).All(pair => Agree(pair.First, pair.Second, floor));
    }

    public static bool Agree(double a, double b, double floor) =>
        a.Equals(b) || Math.Abs(a - b) <= floor + (Tolerance * Math.Min(Math.Abs(a), Math.Abs(b)));

    // The weights keep the terms of a conserved sum from cancelling.
    private static double[] Fold(double[] values)
    {
        double[] sums = new double[Math.Min(values.Length, MostSums)];
        for (int i = 0; i < values.Length; i++)
        {
            sums[i % MostSums] += Scatter(i, 0) * values[i];
        }

        return sums;
    }

    /// <summary>An irregular number from ½ to 1, made of integers so that it is the same on every machine.</summary>
    public static double Scatter(int index, int state) => 0.5 + ((ComponentSet.Scramble(index + ((long)state << 32)) >> 40) / (double)(1 << 25));

    /// <summary>An irregular choice among so many things, which depends on the draw's number alone.</summary>
    public static int Pick(int draw, int count) => (int)(((2 * Scatter(draw, 0)) - 1) * count);

    public static bool Attempt(Action call)
    {
        try
        {
            call();
            return true;
        }
        catch (Exception)
        {
            // No path need ever reach this state, so a refusal is only one more value to compare.
            return false;
        }
    }
}
