namespace MskRock.Storage;

/// <summary>Reads the body of any version. The checksum comes last, so nothing that is read here can be trusted yet.</summary>
internal static class BodyReader
{
    public static EnsembleData Read(WordReader reader, long version)
    {
        double[] times = reader.Reals(reader.Count());
        reader.Expect(times.Length > 0);
        EnsembleTotals totals = Totals(reader, times.Length);
        PathRange[] ranges = reader.List(() => Range(reader));
        reader.Expect(ranges.Zip(ranges.Skip(1)).All(pair => pair.First.End < pair.Second.First));
        reader.Expect(ranges.Sum(range => range.Count) == totals.Attempted);
        Request? request = reader.List(() => Request(reader, totals.Attempted)).FirstOrDefault();
        RunIdentity identity = IdentitySection.Read(reader);
        int observables = totals.Observables.Means[0].Length;
        reader.Expect(identity.ObservableProbes.Length == observables);
        var data = new EnsembleData(times, totals, identity, ranges, request)
        {
            Versions = totals.Attempted == 0 ? [] : [SolverVersion.First],
            Naming = new([], [], []),
            Surveys = new([.. Enumerable.Range(0, observables).Select(_ => new SortedDictionary<long, double>())]),
        };
        data = version == 1 ? data : WithAdditions(reader, data, version);
        if (version >= 4)
        {
            DistributionSection.Read(reader, totals);
        }

        ReadPaths(reader, data);
        return data;
    }

    /// <summary>Reads the sections that version 1 lacks.</summary>
    private static EnsembleData WithAdditions(WordReader reader, EnsembleData data, long version)
    {
        string[] versions = reader.List(reader.Text);
        PathRange? wholeRun = reader.List<PathRange?>(() => Range(reader)).FirstOrDefault();
        data.Totals.Witnesses.Words.AddRange(reader.Reals(reader.Count()));
        reader.Expect(data.Totals.Witnesses.IsWellFormed);
        SortedDictionary<long, double>[] surveys = reader.List(() => Survey(reader));
        reader.Expect(surveys.Length == data.Surveys.Value.Length);
        EnsembleTotals totals = data.Totals;
        totals.Tally = totals.Tally with { FewestRetries = reader.Integer() };
        (totals.Lowest, totals.Highest) = (reader.Reals(reader.Count()), reader.Reals(reader.Count()));
        reader.Expect(totals.Lowest.Length == totals.Highest.Length && (totals.Lowest is [] || totals.Lowest.Length == totals.State.Means[0].Length));
        Warning[] remarks = reader.List(() => version == 2 ? Coded(reader.Text()) : new((WarningCode)reader.Integer(), reader.Text()));
        totals.Events = Events(reader, data.Times.Length);
        data = data with { Versions = versions, WholeRun = wholeRun, Surveys = new(surveys), Remarks = remarks, Naming = new([], [], totals.Events.Names) };
        if (version == 2)
        {
            return reader.List(() => PlanSection.ReadVersion2(reader, data)).FirstOrDefault() ?? data;
        }

        data = data with { Naming = new(reader.List(reader.Text), reader.List(reader.Text), totals.Events.Names) };
        (totals.Period, totals.Tally) = ((int)reader.Integer(), totals.Tally with { StepsNearEvents = reader.Integer() });
        Basis[] bases = reader.List(() => PlanSection.Read(reader, data));
        totals.Pairs = bases.FirstOrDefault()?.Pairs;
        return data with { Plan = bases.FirstOrDefault()?.Plan, Others = [.. bases.Skip(1)] };
    }

    // Version 2 stored warnings as bare texts.
    private static Warning Coded(string text) => new(
        text.StartsWith("The Langevin equation is a poor", StringComparison.Ordinal) ? WarningCode.RareSpecies
        : text.StartsWith("The default scheme inflates", StringComparison.Ordinal) ? WarningCode.StepTooLong
        : text.StartsWith("A term jumps", StringComparison.Ordinal) ? WarningCode.DenseJumps
        : WarningCode.Runaway,
        text);

    private static EventTotals Events(WordReader reader, int times)
    {
        var events = new EventTotals([.. Enumerable.Range(0, reader.Count(4L * times)).Select(_ => reader.Text())], times);
        foreach (ref EventSums sums in events.Cells.AsSpan())
        {
            sums = new(reader.Integer(), reader.Integer(), reader.Real(), reader.Real());
        }

        return events;
    }

    private static SortedDictionary<long, double> Survey(WordReader reader)
    {
        SortedDictionary<long, double> survey = [];
        for (int left = reader.Count(wordsEach: 2); left > 0; left--)
        {
            survey[reader.Integer()] = reader.Real();
        }

        return survey;
    }

    private static void ReadPaths(WordReader reader, EnsembleData data)
    {
        foreach (PathRange range in data.Ranges)
        {
            for (long path = range.First; data.Totals.Kept is { } kept && path < range.End; path++)
            {
                kept.Add(path, Array.ConvertAll(data.Totals.State.Means, row => reader.Reals(row.Length)));
            }
        }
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

    private static Request Request(WordReader reader, long attempted)
    {
        (PathRange range, long chunkSize) = (Range(reader), reader.Integer());
        reader.Expect(
            chunkSize is > 0 and <= int.MaxValue && attempted <= range.Count && (attempted == range.Count || attempted % chunkSize == 0));
        return new Request(range, (int)chunkSize, new ErrorTarget(reader.Real(), reader.Real()));
    }

    private static PathRange Range(WordReader reader)
    {
        var range = new PathRange(reader.Integer(), reader.Integer());
        reader.Expect(range.First >= 0 && range.End > range.First);
        return range;
    }
}
