namespace MskRock.Storage;

/// <summary>Adds up shards of one run. They are taken in the order of their paths, so the order of the arguments changes no bit.</summary>
internal static class ShardMerger
{
    public static EnsembleData Merge(EnsembleData[] shards)
    {
        // Each shard is held against the first, and against the one that can tell the most about the observables.
        int surest = Enumerable.Range(0, shards.Length).MaxBy(k => (shards[k].Observables is not null, SurveySize(shards[k])));
        Compare(shards, 0, Enumerable.Range(1, shards.Length - 1));
        Compare(shards, surest, surest == 0 ? [] : Enumerable.Range(1, shards.Length - 1).Where(k => k != surest));

        PathRange[] ranges = Join(shards);
        EnsembleData[] ordered = [.. shards.OrderBy(shard => shard.Ranges.FirstOrDefault().First)];
        EnsembleTotals totals = ordered[0].Totals.EmptyCopy();
        Array.ForEach(ordered, shard => totals.Add(shard.Totals));

        // A shard that was itself merged may lie on both sides of another.
        totals.Failures.Clear();
        totals.Failures.AddRange(
            ordered.SelectMany(shard => shard.Totals.Failures).OrderBy(failure => failure.Path).Take(EnsembleTotals.MostFailures));
        PathRange[] wholes = [.. shards.Select(shard => shard.WholeRun).OfType<PathRange>()];

        // Pairs are pooled only within a plan. This release's comes first.
        Basis[] bases = [.. ordered.SelectMany(shard => shard.Bases)
            .GroupBy(basis => (basis.IsOld, basis.Plan.Evidence.Doubt, basis.Plan.Rung.Scheme,
                ParameterDigest.Of([.. basis.Plan.Rung.Numbers(), .. basis.Plan.Evidence.Pilot.Quantities.Components]).Hash))
            .OrderBy(same => (same.Key.IsOld, same.Key.Doubt)).Select(Pooled)];
        totals.Pairs = bases.FirstOrDefault()?.Pairs;
        return (Array.Find(ordered, shard => shard.Plan == bases.FirstOrDefault()?.Plan) ?? ordered[0]) with
        {
            Totals = totals,
            Ranges = ranges,
            Request = null,
            Plan = bases.FirstOrDefault()?.Plan,
            Others = [.. bases.Skip(1)],
            Naming = ordered.MaxBy(shard => shard.Naming.Components.Length + shard.Naming.Observables.Length)!.Naming,
            Versions = SolverVersion.Union(shards.SelectMany(shard => shard.Versions)),
            Surveys = ordered.MaxBy(SurveySize)!.Surveys,
            WholeRun = wholes.Length == 0 ? null : new PathRange(wholes.Min(whole => whole.First), wholes.Max(whole => whole.End)),
            Remarks = [.. ordered.SelectMany(shard => shard.Remarks).DistinctBy(remark => remark.Code)],
            Observables = shards[surest].Observables,
        };
    }

    private static Basis Pooled(IEnumerable<Basis> same) =>
        same.First() with { Pairs = same.Select(basis => basis.Pairs).Aggregate((PairedSums?)null, PairedSums.Sum) };

    private static int SurveySize(EnsembleData shard) => shard.Surveys.Value.Sum(survey => survey.Count);

    private static void Compare(EnsembleData[] shards, int reference, IEnumerable<int> others)
    {
        foreach (int other in others)
        {
            (int i, int k) = (Math.Min(reference, other), Math.Max(reference, other));

            // Another release plans otherwise, as does a shard without a pilot. Each plan keeps its own evidence, so their paths can be merged.
            bool werePlannedApart = shards[i].Plan is not null && (shards[i].Versions.Union(shards[k].Versions).Count() > 1
                || shards[i].Bases.Concat(shards[k].Bases).Any(basis => basis.Plan.Evidence.Doubt == Doubt.NoPilot));
            string[] excused = werePlannedApart ? RunIdentity.Planned : [];
            if (shards[i].DifferenceFrom(shards[k], Require.Text($"in shard {i}"), Require.Text($"in shard {k}"), excused) is { } difference)
            {
                throw new ArgumentException(
                    $"The shards are not of one run: {difference}. Merge only runs that differ in FirstPath and the number of paths.",
                    nameof(shards));
            }
        }
    }

    private static PathRange[] Join(EnsembleData[] shards)
    {
        List<PathRange> joined = [];
        int previous = 0;
        foreach ((PathRange range, int k) in shards.SelectMany((shard, k) => shard.Ranges.Select(range => (range, k)))
            .OrderBy(each => each.range.First))
        {
            if (joined.Count == 0 || range.First > joined[^1].End)
            {
                joined.Add(range);
            }
            else if (range.First == joined[^1].End)
            {
                joined[^1] = joined[^1] with { End = range.End };
            }
            else
            {
                string overlap = Require.Text(
                    $"Shards {previous} and {k} overlap: both hold paths {range.First} to {Math.Min(range.End, joined[^1].End) - 1}");
                throw new ArgumentException(
                    overlap + ", which would count twice. Give each shard its own range with FirstPath.", nameof(shards));
            }

            previous = k;
        }

        return [.. joined];
    }
}
