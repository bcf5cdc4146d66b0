using MskRock.Runs;
using MskRock.Totals;

namespace MskRock.Accuracy;

/// <summary>How far each component's mean and spread differ between two runs of the same paths, beyond sampling error.</summary>
internal sealed class PairedComparison
{
    // Standard errors of the paired difference that are put down to chance.
    private const double Chance = 3;

    /// <summary>The fine run has its own saved times, and may have a second set of final states from a <see cref="ResolvedEnding"/>.</summary>
    public PairedComparison(Run run, EnsembleTotals coarse, EnsembleTotals fine, double[] fineTimes, Dictionary<long, double[]>? resolved)
    {
        long[] paths = [.. coarse.Kept!.Keys.Order().Where(path => Finished(coarse, path) && Finished(fine, path))];
        Paths = paths.Length;
        (Means, Spreads) = (new Discrepancy[run.Shape.Dimension], new Discrepancy[run.Shape.Dimension]);
        double[][][] first = Array.ConvertAll(paths, path => coarse.Kept[path]), second = Array.ConvertAll(paths, path => fine.Kept![path]);
        for (int i = 0; i < Means.Length && Paths > 0; i++)
        {
            // A component that has decayed to nothing is judged against a thousandth of the most that it was.
            double floor = 1e-3 * fine.State.Means.Select(mean => Math.Abs(mean[i])).Append(Math.Abs(run.Start[i])).Max();
            for (int time = 0; time < run.Times.Length; time++)
            {
                int same = Array.BinarySearch(fineTimes, run.Times[time]);
                Record(time, Array.ConvertAll(second, path => path[same][i]));
            }

            if (resolved is not null)
            {
                Record(run.Times.Length - 1, [.. paths.Select((path, k) => resolved.GetValueOrDefault(path, second[k][^1])[i])]);
            }

            void Record(int time, double[] refined)
            {
                (Discrepancy mean, Discrepancy spread) = Compare(Array.ConvertAll(first, path => path[time][i]), refined, floor, run.Times[time]);
                Means[i] = mean.Excess >= Means[i].Excess ? mean : Means[i];
                Spreads[i] = spread.Excess >= Spreads[i].Excess ? spread : Spreads[i];
            }
        }
    }

    /// <summary>The paths that finished in both runs.</summary>
    public int Paths { get; }

    /// <summary>Each component's worst saved time.</summary>
    public Discrepancy[] Means { get; }

    public Discrepancy[] Spreads { get; }

    private static bool Finished(EnsembleTotals totals, long path) => !double.IsNaN(totals.Kept![path][0][0]);

    private static (Discrepancy Mean, Discrepancy Spread) Compare(double[] a, double[] b, double floor, double t)
    {
        (double meanA, double spreadA) = Summarize(a);
        (double meanB, double spreadB) = Summarize(b);
        double root = Math.Sqrt(a.Length);
        double meanError = Summarize([.. a.Zip(b, (x, y) => x - y)]).Spread / root;

        // Each path's influence on the two standard deviations gives the error of their difference.
        double spreadError = Summarize([.. a.Zip(b, (x, y) => Influence(x - meanA, spreadA) - Influence(y - meanB, spreadB))]).Spread / root;
        return (
            new(Excess(meanA - meanB, meanError, Math.Max(Math.Max(Math.Abs(meanB), spreadB), floor)), t, meanA, meanB),
            new(Excess(spreadA - spreadB, spreadError, Math.Max(spreadB, 1e-6 * floor)), t, spreadA, spreadB));
    }

    private static double Influence(double deviation, double spread) => spread == 0 ? 0 : deviation * (deviation / (2 * spread));

    private static double Excess(double difference, double error, double scale)
    {
        double beyond = Math.Abs(difference) - (Chance * error);
        return beyond <= 0 ? 0 : double.IsNaN(beyond) ? double.PositiveInfinity : beyond / scale;
    }

    private static (double Mean, double Spread) Summarize(double[] values)
    {
        double mean = values[0] + values.Average(value => value - values[0]);
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, values.Length - 1)));
    }
}

/// <summary>A relative difference beyond sampling error, with the time and the two figures that it came from.</summary>
internal readonly record struct Discrepancy(double Excess, double Time, double Value, double Refined);
