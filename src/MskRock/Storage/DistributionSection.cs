namespace MskRock.Storage;

/// <summary>Writes and reads what an ensemble keeps for quantiles and covariances.</summary>
internal static class DistributionSection
{
    private const int WordsInABin = 3, WordsInASketch = 3;

    public static void Write(WordWriter writer, EnsembleTotals totals)
    {
        writer.Write(totals.Sketches?.All.Length ?? 0);
        writer.Write(totals.Products is null ? 0 : 1);
        foreach (Sketch sketch in totals.Sketches?.All ?? [])
        {
            writer.WriteList(sketch.Loose, writer.Write);
            writer.WriteList(sketch.Bins, bin =>
            {
                writer.Write([bin.Low, bin.High]);
                writer.Write(bin.Count);
            });
            writer.Write(sketch.BinsAreWhole ? 1 : 0);
        }

        Array.ForEach(totals.Products?.Sums ?? [], writer.Write);
    }

    public static void Read(WordReader reader, EnsembleTotals totals)
    {
        (long times, int dimension) = (totals.State.Means.Length, totals.State.Means[0].Length);
        (int sketches, int hasProducts) = (reader.Count(WordsInASketch), reader.Count(Math.Max(1, times * CrossProducts.PairsOf(dimension))));
        reader.Expect(hasProducts <= 1 && (sketches == 0 || sketches == (times * (dimension + totals.Observables.Means[0].Length)) + totals.Events.Names.Length));
        totals.Keeping(sketches > 0, hasProducts == 1);
        foreach (Sketch sketch in totals.Sketches?.All ?? [])
        {
            sketch.Loose.AddRange(reader.Reals(reader.Count()));
            Bin[] bins = [.. Enumerable.Range(0, reader.Count(WordsInABin)).Select(_ => new Bin(Key(), Key(), reader.Integer()))];
            reader.Expect(Array.TrueForAll(bins, bin => bin.LowKey <= bin.HighKey && bin.Count > 0) && bins.Sum(bin => (double)bin.Count) <= totals.State.Count);
            sketch.Add(bins, areWhole: reader.Integer() == 1);
        }

        Array.ForEach(totals.Products?.Sums ?? [], row => reader.Fill(row));

        long Key() => Bin.Of(reader.Real()).LowKey;
    }
}
