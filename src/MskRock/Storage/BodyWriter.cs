using MskRock.Paths;
using MskRock.Totals;

namespace MskRock.Storage;

/// <summary>Writes the body of version 1. <see cref="BodyReader"/> mirrors it.</summary>
internal static class BodyWriter
{
    public static void Write(WordWriter writer, EnsembleData data)
    {
        EnsembleTotals totals = data.Totals;
        writer.WriteList(data.Times, writer.Write);
        Integers(totals.State.Means[0].Length, totals.Observables.Means[0].Length, totals.Kept is null ? 0 : 1, totals.State.Count,
            totals.FailedPaths);
        foreach (double[][] table in (double[][][])[totals.State.Means, totals.State.Squares, totals.Observables.Means,
            totals.Observables.Squares])
        {
            Array.ForEach(table, writer.Write);
        }

        Tally tally = totals.Tally;
        Integers(tally.Steps, tally.RetriedSteps, tally.FastEvaluations, tally.SlowEvaluations, tally.PathsWithLowBound);
        Array.ForEach(
            [tally.Stages, tally.InnerStages, tally.SlowRadius, tally.FastRadius], series => writer.Write([series.Sum, series.Largest]));
        writer.WriteList(totals.Failures, failure =>
        {
            Integers(failure.Path, failure.Component);
            writer.Write(failure.Time);
            writer.Write(failure.Message);
        });

        writer.WriteList(data.Ranges, range => Integers(range.First, range.End));
        writer.WriteList<RunPlan>(data.Plan is null ? [] : [data.Plan], plan =>
        {
            Integers(plan.Range.First, plan.Range.End, plan.ChunkSize);
            writer.Write([plan.Target.Absolute, plan.Target.Relative]);
        });

        writer.WriteList(data.Identity.Facts, fact => Array.ForEach([fact.Name, fact.Value], writer.Write));
        writer.WriteList(data.Identity.TermProbes, row => writer.WriteList(row, writer.Write));
        writer.WriteList(data.Identity.ObservableProbes, row => writer.WriteList(row, writer.Write));
        foreach (PathRange range in data.Ranges)
        {
            for (long path = range.First; totals.Kept is not null && path < range.End; path++)
            {
                Array.ForEach(totals.Kept[path], writer.Write);
            }
        }

        void Integers(params long[] values) => Array.ForEach(values, writer.Write);
    }
}
