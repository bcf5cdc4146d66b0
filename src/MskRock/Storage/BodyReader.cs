using MskRock.Identity;
using MskRock.Paths;
using MskRock.Totals;

namespace MskRock.Storage;

/// <summary>Reads the body of version 1. The checksum comes last, so nothing that is read here can be trusted yet.</summary>
internal static class BodyReader
{
    public static EnsembleData Read(WordReader reader)
    {
        double[] times = reader.Reals(reader.Count());
        reader.Expect(times.Length > 0);
        EnsembleTotals totals = Totals(reader, times.Length);
        PathRange[] ranges = reader.List(() => Range(reader));
        reader.Expect(ranges.Zip(ranges.Skip(1)).All(pair => pair.First.End < pair.Second.First));
        reader.Expect(ranges.Sum(range => range.Count) == totals.Attempted);
        RunPlan? plan = reader.List(() => Plan(reader, totals.Attempted)).FirstOrDefault();
        var identity = new RunIdentity(reader.List(() => new Fact(reader.Text(), reader.Text())), Rows(reader), new(Rows(reader)));
        foreach (PathRange range in ranges)
        {
            for (long path = range.First; totals.Kept is not null && path < range.End; path++)
            {
                totals.Kept.Add(path, Array.ConvertAll(totals.State.Means, row => reader.Reals(row.Length)));
            }
        }

        return new EnsembleData(times, totals, identity, ranges, plan);
    }

    private static EnsembleTotals Totals(WordReader reader, int times)
    {
        (int dimension, int observables, long keepsPaths) = (reader.Count(2L * times), reader.Count(2L * times), reader.Integer());
        (long finished, long failed) = (reader.Integer(), reader.Integer());
        reader.Expect(dimension > 0 && keepsPaths is 0 or 1 && finished >= 0 && failed >= 0);
        var totals = new EnsembleTotals(times, dimension, observables, keepsPaths == 1) { FailedPaths = failed };
        foreach (RunningMoments moments in (RunningMoments[])[totals.State, totals.Observables])
        {
            moments.Count = finished;
            Array.ForEach([.. moments.Means, .. moments.Squares], row => reader.Fill(row));
        }

        totals.Tally = new Tally(
            reader.Integer(), reader.Integer(), reader.Integer(), reader.Integer(), reader.Integer(), Series(), Series(), Series(),
            Series());
        totals.Failures.AddRange(reader.List(() =>
        {
            (long path, int component, double time) = (reader.Integer(), (int)reader.Integer(), reader.Real());
            return new SolverException(reader.Text(), time, component, path);
        }));
        return totals;

        Series Series() => new(reader.Real(), reader.Real());
    }

    private static RunPlan Plan(WordReader reader, long attempted)
    {
        (PathRange range, long chunkSize) = (Range(reader), reader.Integer());
        reader.Expect(
            chunkSize is > 0 and <= int.MaxValue && attempted <= range.Count && (attempted == range.Count || attempted % chunkSize == 0));
        return new RunPlan(range, (int)chunkSize, new ErrorTarget(reader.Real(), reader.Real()));
    }

    private static PathRange Range(WordReader reader)
    {
        var range = new PathRange(reader.Integer(), reader.Integer());
        reader.Expect(range.First >= 0 && range.End > range.First);
        return range;
    }

    private static double[][] Rows(WordReader reader) => reader.List(() => reader.Reals(reader.Count()));
}
