using MskRock.Errors;

namespace MskRock.Totals;

/// <summary>Adds up shards of one run. They are taken in the order of their paths, so the order of the arguments changes no bit.</summary>
internal static class ShardMerger
{
    public static EnsembleData Merge(EnsembleData[] shards)
    {
        for (int k = 1; k < shards.Length; k++)
        {
            if (shards[0].Identity.DifferenceFrom(shards[k].Identity, "in shard 0", Require.Text($"in shard {k}")) is { } difference)
            {
                throw new ArgumentException(
                    $"The shards are not of one run: {difference}. Merge only runs that differ in FirstPath and the number of paths.",
                    nameof(shards));
            }
        }

        PathRange[] ranges = Join(shards);
        EnsembleData[] ordered = [.. shards.OrderBy(shard => shard.Ranges.FirstOrDefault().First)];
        EnsembleTotals totals = ordered[0].Totals.EmptyCopy();
        Array.ForEach(ordered, shard => totals.Add(shard.Totals));

        // A shard that was itself merged may lie on both sides of another.
        totals.Failures.Clear();
        totals.Failures.AddRange(
            ordered.SelectMany(shard => shard.Totals.Failures).OrderBy(failure => failure.Path).Take(EnsembleTotals.MostFailures));
        return ordered[0] with { Totals = totals, Ranges = ranges, Plan = null };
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
