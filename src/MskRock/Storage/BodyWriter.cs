namespace MskRock.Storage;

/// <summary>Writes the body of the current version. <see cref="BodyReader"/> mirrors it.</summary>
internal static class BodyWriter
{
    public static void Write(WordWriter writer, EnsembleData data)
    {
        writer.WriteList(data.Times, writer.Write);
        WriteTotals(writer, data.Totals);
        writer.WriteList(data.Ranges, range => WriteRange(writer, range));
        writer.WriteList<Request>(data.Request is null ? [] : [data.Request], request => WriteRequest(writer, request));
        IdentitySection.Write(writer, data.Identity);
        WriteAdditions(writer, data);
        DistributionSection.Write(writer, data.Totals);
        WritePaths(writer, data);
    }

    /// <summary>The sections that version 1 lacks. They come before the paths, which other readers find from the file's end.</summary>
    private static void WriteAdditions(WordWriter writer, EnsembleData data)
    {
        writer.WriteList(data.Versions, writer.Write);
        writer.WriteList<PathRange>(data.WholeRun is { } whole ? [whole] : [], range => WriteRange(writer, range));
        writer.WriteList(data.Totals.Witnesses.Words, writer.Write);
        writer.WriteList(data.Surveys.Value, survey => writer.WriteList(survey, entry => writer.WriteIntegers(entry.Key, BitConverter.DoubleToInt64Bits(entry.Value))));
        writer.Write(data.Totals.Tally.FewestRetries);
        writer.WriteList(data.Totals.Lowest, writer.Write);
        writer.WriteList(data.Totals.Highest, writer.Write);
        writer.WriteList(data.Remarks, remark =>
        {
            writer.Write((long)remark.Code);
            writer.Write(remark.Text);
        });
        writer.WriteList(data.Totals.Events.Names, writer.Write);
        foreach (EventSums sums in data.Totals.Events.Cells)
        {
            writer.WriteIntegers(sums.Paths, sums.Firings);
            writer.Write([sums.MeanFirst, sums.Squares]);
        }

        writer.WriteList(data.Naming.Components, writer.Write);
        writer.WriteList(data.Naming.Observables, writer.Write);
        writer.WriteIntegers(data.Totals.Period, data.Totals.Tally.StepsNearEvents);
        writer.WriteList([.. data.Bases], basis => PlanSection.Write(writer, basis));
    }

    private static void WriteTotals(WordWriter writer, EnsembleTotals totals)
    {
        (RunningMoments state, RunningMoments observables, Tally tally) = (totals.State, totals.Observables, totals.Tally);
        writer.WriteIntegers(state.Means[0].Length, observables.Means[0].Length, totals.Kept is null ? 0 : 1);
        writer.WriteIntegers(state.Count, totals.FailedPaths);
        Array.ForEach([.. state.Means, .. state.Squares, .. observables.Means, .. observables.Squares], writer.Write);
        writer.WriteIntegers(tally.Steps, tally.RetriedSteps, tally.FastEvaluations, tally.SlowEvaluations, tally.PathsWithLowBound);
        Array.ForEach(
            [tally.Stages, tally.InnerStages, tally.SlowRadius, tally.FastRadius], series => writer.Write([series.Sum, series.Largest]));
        writer.WriteList(totals.Failures, failure =>
        {
            writer.WriteIntegers(failure.Path, failure.Component);
            writer.Write(failure.Time);
            writer.Write(failure.Message);
        });
    }

    private static void WriteRequest(WordWriter writer, Request request)
    {
        WriteRange(writer, request.Range);
        writer.Write(request.ChunkSize);
        writer.Write([request.Target.Absolute, request.Target.Relative]);
    }

    private static void WritePaths(WordWriter writer, EnsembleData data)
    {
        foreach (PathRange range in data.Ranges)
        {
            for (long path = range.First; data.Totals.Kept is { } kept && path < range.End; path++)
            {
                Array.ForEach(kept[path], writer.Write);
            }
        }
    }

    private static void WriteRange(WordWriter writer, PathRange range) => writer.WriteIntegers(range.First, range.End);
}
