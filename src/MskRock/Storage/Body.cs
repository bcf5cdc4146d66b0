namespace MskRock.Storage;

/// <summary>
/// The body of a file, in the order of its <see cref="Words"/>. Each method gets what is to be written, or null, and returns what has passed.
/// So writing assigns each member its own value. The checksum comes last, so nothing that is read here can be trusted yet.
/// </summary>
internal static class Body
{
    public static EnsembleData Pass(Words words, EnsembleData? own, long version)
    {
        double[] times = words.Reals(own?.Times);
        words.Expect(times.Length > 0);
        EnsembleTotals totals = Totals(words, own?.Totals, times.Length);
        PathRange[] ranges = words.List(own?.Ranges, range => Range(words, range));
        words.Expect(ranges.Zip(ranges.Skip(1)).All(pair => pair.First.End < pair.Second.First));
        words.Expect(ranges.Sum(range => range.Count) == totals.Attempted);
        Request? request = words.List<Request>(own?.Request is { } asked ? [asked] : [], each => Request(words, each, totals.Attempted)).FirstOrDefault();
        RunIdentity identity = PlanSection.Identity(words, own?.Identity);
        int observables = totals.Observables.Means[0].Length;
        words.Expect(identity.ObservableProbes.Length == observables);
        EnsembleData data = own ?? new(times, totals, identity, ranges, request)
        {
            Versions = totals.Attempted == 0 ? [] : [SolverVersion.First],
            Naming = new([], [], []),
            Surveys = new([.. Enumerable.Range(0, observables).Select(_ => new SortedDictionary<long, double>())]),
        };
        data = version == 1 ? data : WithAdditions(words, data, version);
        if (version >= 4)
        {
            Distributions(words, totals);
        }

        Paths(words, data);
        return data;
    }

    /// <summary>The sections that version 1 lacks. They come before the paths, which other readers find from the file's end.</summary>
    private static EnsembleData WithAdditions(Words words, EnsembleData data, long version)
    {
        EnsembleTotals totals = data.Totals;
        string[] versions = words.List(data.Versions, words.Text);
        PathRange? wholeRun = words.List<PathRange?>(data.WholeRun is null ? [] : [data.WholeRun], range => Range(words, range)).FirstOrDefault();
        words.Fill(totals.Witnesses.Words, value => words.Real(value));
        words.Expect(totals.Witnesses.IsWellFormed);
        SortedDictionary<long, double>[] surveys = words.List(data.Surveys.Value, survey => Survey(words, survey));
        words.Expect(surveys.Length == data.Surveys.Value.Length);
        totals.Tally = totals.Tally with { FewestRetries = words.Integer(totals.Tally.FewestRetries) };
        (totals.Lowest, totals.Highest) = (words.Reals(totals.Lowest), words.Reals(totals.Highest));
        words.Expect(totals.Lowest.Length == totals.Highest.Length && (totals.Lowest is [] || totals.Lowest.Length == totals.State.Means[0].Length));
        Warning[] remarks = words.List(data.Remarks, remark =>
            version == 2 ? Coded(words.Text()) : new((WarningCode)words.Integer((long?)remark?.Code), words.Text(remark?.Text)));
        Events(words, totals, data.Times.Length);
        data = data with { Versions = versions, WholeRun = wholeRun, Surveys = new(surveys), Remarks = remarks };
        data = data with { Naming = data.Naming with { Events = totals.Events.Names } };
        if (version == 2)
        {
            return words.List<EnsembleData>(null, _ => PlanSection.ReadVersion2(words, data)).FirstOrDefault() ?? data;
        }

        Naming naming = new(words.List(data.Naming.Components, words.Text), words.List(data.Naming.Observables, words.Text), totals.Events.Names);
        totals.Period = (int)words.Integer(totals.Period);
        totals.Tally = totals.Tally with { StepsNearEvents = words.Integer(totals.Tally.StepsNearEvents) };
        Basis[] bases = words.List<Basis>([.. data.Bases], basis => PlanSection.Pass(words, basis, data));
        totals.Pairs = bases.FirstOrDefault()?.Pairs;
        return data with { Naming = naming, Plan = bases.FirstOrDefault()?.Plan, Others = [.. bases.Skip(1)] };
    }

    // Version 2 stored warnings as bare texts.
    private static Warning Coded(string text) => new(
        text.StartsWith("The Langevin equation is a poor", StringComparison.Ordinal) ? WarningCode.RareSpecies
        : text.StartsWith("The default scheme inflates", StringComparison.Ordinal) ? WarningCode.StepTooLong
        : text.StartsWith("A term jumps", StringComparison.Ordinal) ? WarningCode.DenseJumps
        : WarningCode.Runaway,
        text);

    private static void Events(Words words, EnsembleTotals totals, int times)
    {
        string[] names = words.List(totals.Events.Names, words.Text, wordsEach: 4L * times);
        totals.Events = words.IsReading ? new(names, times) : totals.Events;
        foreach (ref EventSums sums in totals.Events.Cells.AsSpan())
        {
            sums = new(words.Integer(sums.Paths), words.Integer(sums.Firings), words.Real(sums.MeanFirst), words.Real(sums.Squares));
        }
    }

    private static SortedDictionary<long, double> Survey(Words words, SortedDictionary<long, double>? own)
    {
        SortedDictionary<long, double> survey = [];
        foreach ((long key, double value) in words.List(own?.ToArray(), entry => new(words.Integer(entry.Key), words.Real(entry.Value))))
        {
            survey[key] = value;
        }

        return survey;
    }

    private static void Paths(Words words, EnsembleData data)
    {
        foreach (PathRange range in data.Ranges)
        {
            for (long path = range.First; data.Totals.Kept is { } kept && path < range.End; path++)
            {
                double[][] states = words.IsReading ? kept[path] = Array.ConvertAll(data.Totals.State.Means, row => new double[row.Length]) : kept[path];
                Array.ForEach(states, words.Fill);
            }
        }
    }

    private static EnsembleTotals Totals(Words words, EnsembleTotals? own, int times)
    {
        (int dimension, int observables) = (words.Count(own?.State.Means[0].Length, 2L * times), words.Count(own?.Observables.Means[0].Length, 2L * times));
        (long keepsPaths, long finished, long failed) = (words.Integer(own?.Kept is null ? 0 : 1), words.Integer(own?.State.Count), words.Integer(own?.FailedPaths));
        words.Expect(dimension > 0 && keepsPaths is 0 or 1 && finished >= 0 && failed >= 0);
        EnsembleTotals totals = own ?? new(times, dimension, observables, keepsPaths == 1) { FailedPaths = failed, State = { Count = finished }, Observables = { Count = finished } };
        Array.ForEach([.. totals.State.Means, .. totals.State.Squares, .. totals.Observables.Means, .. totals.Observables.Squares], words.Fill);
        Tally work = totals.Tally;
        work = new(
            words.Integer(work.Steps), words.Integer(work.RetriedSteps), words.Integer(work.FastEvaluations), words.Integer(work.SlowEvaluations),
            words.Integer(work.PathsWithLowBound), Series(work.Stages), Series(work.InnerStages), Series(work.SlowRadius), Series(work.FastRadius));
        totals.Tally = own?.Tally ?? work;
        words.Fill(totals.Failures, failure =>
        {
            (long path, int component, double time) = (words.Integer(failure?.Path), (int)words.Integer(failure?.Component), words.Real(failure?.Time));
            return new SolverException(words.Text(failure?.Message), time, component, path);
        });
        return totals;

        Series Series(Series series) => new(words.Real(series.Sum), words.Real(series.Largest));
    }

    private static void Distributions(Words words, EnsembleTotals totals)
    {
        (long times, int dimension) = (totals.State.Means.Length, totals.State.Means[0].Length);
        int sketches = words.Count(totals.Sketches?.All.Length ?? 0, wordsEach: 3);
        int hasProducts = words.Count(totals.Products is null ? 0 : 1, Math.Max(1, times * CrossProducts.PairsOf(dimension)));
        words.Expect(hasProducts <= 1 && (sketches == 0 || sketches == (times * (dimension + totals.Observables.Means[0].Length)) + totals.Events.Names.Length));
        totals = words.IsReading ? totals.Keeping(sketches > 0, hasProducts == 1) : totals;
        foreach (Sketch sketch in totals.Sketches?.All ?? [])
        {
            words.Fill(sketch.Loose, value => words.Real(value));
            Bin[] bins = words.List(sketch.Bins, bin => new Bin(Key(bin.Low), Key(bin.High), words.Integer(bin.Count)), wordsEach: 3);
            words.Expect(Array.TrueForAll(bins, bin => bin.LowKey <= bin.HighKey && bin.Count > 0) && bins.Sum(bin => (double)bin.Count) <= totals.State.Count);
            bool areWhole = words.Flag(sketch.BinsAreWhole);
            if (words.IsReading)
            {
                sketch.Add(bins, areWhole);
            }
        }

        Array.ForEach(totals.Products?.Sums ?? [], words.Fill);

        long Key(double value) => Bin.Of(words.Real(value)).LowKey;
    }

    private static Request Request(Words words, Request? own, long attempted)
    {
        (PathRange range, long chunkSize) = (Range(words, own?.Range), words.Integer(own?.ChunkSize));
        words.Expect(
            chunkSize is > 0 and <= int.MaxValue && attempted <= range.Count && (attempted == range.Count || attempted % chunkSize == 0));
        return new Request(range, (int)chunkSize, new ErrorTarget(words.Real(own?.Target.Absolute), words.Real(own?.Target.Relative)));
    }

    private static PathRange Range(Words words, PathRange? own)
    {
        var range = new PathRange(words.Integer(own?.First), words.Integer(own?.End));
        words.Expect(range.First >= 0 && range.End > range.First);
        return range;
    }
}
